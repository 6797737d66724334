#include <cstdint>

#include "fuzz/reader_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  lgrass::test::check_netlist_files(std::string(data, data + size));
  return 0;
}
