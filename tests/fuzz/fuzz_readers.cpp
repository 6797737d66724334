// libFuzzer's entry point. docs/development.md has the commands.
#include <cstdint>

#include "fuzz/reader_check.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // The last byte chooses the options, so that a sample file is a seed as it is.
  if (size > 0) {
    lgrass::test::check_reader({reinterpret_cast<const char*>(data), size - 1},
                               data[size - 1] ^ '\n');
  }
  return 0;
}
