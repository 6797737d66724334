// libFuzzer's entry point for .npz files. A zip's checksums would stop nearly every mutation, so
// the input is the members, parted by "\n@@\n", and they are zipped here. A member's first byte
// names it.
#include <array>
#include <cstdint>

#include "fuzz/reader_check.hpp"
#include "host/io/bytes/containers.hpp"
#include "support/files.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::array kNames{"format", "shape", "data",   "indices", "indptr",
                              "row",    "col",   "coords", "offsets"};
  static const lgrass::test::ScratchFolder folder;
  std::vector<lgrass::detail::ZipMember> members;
  for (std::string_view rest(reinterpret_cast<const char*>(data), size); !rest.empty();) {
    const std::size_t end = std::min(rest.find("\n@@\n", 1), rest.size());
    members.push_back(
        {kNames[static_cast<unsigned char>(rest[0]) % kNames.size()] + std::string(".npy"),
         {rest.substr(1, end - 1)}});
    rest.remove_prefix(std::min(end + 4, rest.size()));
  }
  lgrass::OutputFile zip(folder / "input");
  lgrass::detail::write_zip(zip, members);
  zip.commit();
  lgrass::test::check_reader(lgrass::test::contents_of(folder / "input"), size % 32 * 8);
  return 0;
}
