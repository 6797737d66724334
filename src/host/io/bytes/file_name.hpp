#pragma once

#include "host/io/bytes/containers.hpp"
#include "host/words/text.hpp"

namespace lgrass::detail {

/// What the end of a file's name says.
struct FileName {
  std::optional<Container> compression;
  /// The one before the compression's, in lower case and with its dot. It may be empty.
  std::string extension;

  explicit FileName(std::string_view path) {
    std::string name = lower_case(path.substr(path.rfind('/') + 1));
    const auto take_extension = [&name] {
      const std::size_t dot = std::min(name.rfind('.'), name.size());
      std::string last = name.substr(dot);
      name.resize(dot);
      return last;
    };
    extension = take_extension();
    if (extension == ".gz") compression = Container::gzip;
    if (extension == ".bz2") compression = Container::bzip2;
    if (extension == ".xz") compression = Container::xz;
    if (extension == ".zst") compression = Container::zstd;
    if (compression) extension = take_extension();
  }
};

}  // namespace lgrass::detail
