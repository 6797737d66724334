#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "host/runtime/array.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// A stream of bytes. Failures are thrown as ParseError.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Reads at least one byte, or none at the end. `size` is at least 4096.
  virtual std::size_t read(char* out, std::size_t size) = 0;
  /// The same, for a source that may share the work.
  virtual std::size_t read_on(const Team& /*team*/, char* out, std::size_t size) {
    return read(out, size);
  }
};

/// The bytes must outlive it.
std::unique_ptr<ByteSource> memory_source(std::string_view bytes);

/// A source that can be looked into before it is read.
class BufferedSource {
 public:
  explicit BufferedSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  /// The next `size` bytes, or fewer at the end. Valid until the next peek().
  std::string_view peek(std::size_t size, const Team& team = Team::alone());
  void skip(std::size_t size) { begin_ += size; }

 private:
  std::unique_ptr<ByteSource> source_;
  Array<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool exhausted_ = false;
};

struct OpenedFile {
  std::unique_ptr<ByteSource> source;
  /// It can be opened and read a second time.
  bool is_regular = false;
  std::size_t size = 0;
};

/// "-" is standard input.
OpenedFile open_file(const std::string& path, const std::function<void(double)>& progress);

/// For a name that a file gives: anything but a regular file is refused, and never waited for.
OpenedFile open_regular_file(const std::string& path);

/// The same for every name of one file, and zeros if there is none.
using FileIdentity = std::pair<std::uint64_t, std::uint64_t>;
FileIdentity identity_of(const std::string& path);

}  // namespace lgrass::detail
