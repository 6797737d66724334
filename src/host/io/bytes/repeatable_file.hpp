#pragma once

#include <array>

#include "host/io/bytes/byte_source.hpp"
#include "host/io/bytes/descriptor.hpp"

namespace lgrass::detail {

/// A file that is read several times. A pipe is first copied to a temporary file, which has no name
/// and so cannot be left behind. Failures are thrown as ParseError, and those of the copy as
/// OutputError.
class RepeatableFile {
 public:
  explicit RepeatableFile(std::string path);

  OpenedFile open(const std::function<void(double)>& progress) const;
  /// Has it been written to or replaced since this was made?
  bool has_changed() const;

 private:
  using Stamp = std::array<std::int64_t, 5>;
  Stamp stamp() const;

  std::string path_;
  Descriptor copy_;
  Stamp first_stamp_{};
};

}  // namespace lgrass::detail
