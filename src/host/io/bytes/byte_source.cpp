#include "host/io/bytes/byte_source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "host/io/bytes/descriptor.hpp"
#include "host/io/bytes/parse_error.hpp"
#include "lgrass/error.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kSmallestRead = 4096;
constexpr std::size_t kLeastShared = 1 << 17;

class FileSource final : public ByteSource {
 public:
  FileSource(Descriptor file, std::size_t size, std::function<void(double)> progress)
      : file_(std::move(file)), size_(size), progress_(std::move(progress)) {}

  std::size_t read(char* out, std::size_t size) override {
    ssize_t count = ::read(file_.get(), out, size);
    while (count < 0 && file_.wait_to_retry(POLLIN)) count = ::read(file_.get(), out, size);
    if (count < 0) throw ParseError{0, "cannot be read: " + last_system_error()};
    return passed(static_cast<std::size_t>(count));
  }

  // Each thread copies about the part that it will parse. A fault is left for read() to meet again.
  std::size_t read_on(const Team& team, char* out, std::size_t size) override {
    const off_t start =
        size_ > 0 && team.parts_for(size, kLeastShared) > 1 ? lseek(file_.get(), 0, SEEK_CUR) : -1;
    if (start < 0) return read(out, size);
    const auto read_range = [&](Range range) {
      const ssize_t count = pread(file_.get(), out + range.begin, range.size(),
                                  start + static_cast<off_t>(range.begin));
      return Range{range.begin,
                   range.begin + static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
    };
    std::size_t count = 0;
    for (const Range got : team.map_ranges(size, read_range, kLeastShared)) {
      if (got.begin == count) count = got.end;
    }
    if (count == 0 || lseek(file_.get(), static_cast<off_t>(count), SEEK_CUR) < 0)
      return read(out, size);
    return passed(count);
  }

 private:
  std::size_t passed(std::size_t count) {
    done_ += count;
    if (progress_ && size_ > 0) {
      progress_(std::min(static_cast<double>(done_) / static_cast<double>(size_), 1.0));
    }
    return count;
  }

  Descriptor file_;
  std::size_t size_;
  std::size_t done_ = 0;
  std::function<void(double)> progress_;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : rest_(bytes) {}

  // In short pieces that end anywhere, as a pipe's do.
  std::size_t read(char* out, std::size_t size) override {
    const std::size_t count = rest_.copy(out, std::min(size, kSmallestRead + 3));
    rest_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view rest_;
};

}  // namespace

std::unique_ptr<ByteSource> memory_source(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

std::string_view BufferedSource::peek(std::size_t size, const Team& team) {
  if (end_ - begin_ < size && !exhausted_) {
    if (begin_ > 0) std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= std::exchange(begin_, 0);
    if (buffer_.size() < size + kSmallestRead) buffer_.resize(size + kSmallestRead);
    while (end_ < size && !exhausted_) {
      poll_hooks();
      const std::size_t count =
          source_->read_on(team, buffer_.data() + end_, size + kSmallestRead - end_);
      end_ += count;
      exhausted_ = count == 0;
    }
  }
  return {buffer_.data() + begin_, std::min(size, end_ - begin_)};
}

OpenedFile open_file(const std::string& path, const std::function<void(double)>& progress) {
  if (path.find('\0') != std::string::npos) throw OptionError("the input's name has a zero byte");
  Descriptor file(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open() && errno == EINTR) {  // A named pipe waits for its writer.
    poll_hooks_now();
    return open_file(path, progress);
  }
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0) {
    throw ParseError{0, "cannot be opened: " + last_system_error(), Code::cannot_open};
  }
  const std::size_t size = S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0;
  return {std::make_unique<FileSource>(std::move(file), size, progress), size > 0 && path != "-",
          size};
}

OpenedFile open_regular_file(const std::string& path) {
  struct stat status {};
  const auto require_regular = [&](bool found) {
    if (!found) throw ParseError{0, "cannot be opened: " + last_system_error()};
    if (!S_ISREG(status.st_mode)) throw ParseError{0, "is not a regular file"};
  };
  // Opening a device can itself have an effect, and the file can change in between.
  require_regular(stat(path.c_str(), &status) == 0);
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
  require_regular(file.is_open() && fstat(file.get(), &status) == 0);
  const auto size = static_cast<std::size_t>(status.st_size);
  // The kernel's own files have no size, and some never end.
  if (size == 0) return {memory_source({})};
  return {std::make_unique<FileSource>(std::move(file), size, nullptr), true, size};
}

FileIdentity identity_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? FileIdentity(status.st_dev, status.st_ino)
                                          : FileIdentity();
}

}  // namespace lgrass::detail
