#include "host/io/bytes/repeatable_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdlib>

#include "lgrass/error.hpp"

namespace lgrass::detail {
namespace {

Descriptor temporary_copy_of(ByteSource& source) {
  constexpr std::size_t kBufferBytes = 1 << 18;
  const char* const given = std::getenv("TMPDIR");
  const std::string folder = given != nullptr && *given != '\0' ? given : "/tmp";
  const auto fail = [&] {
    throw OutputError("a pipe is copied before it is read in passes, and " + folder +
                      " cannot take the copy: " + last_system_error() +
                      "; TMPDIR names another folder");
  };
  std::string name = folder + "/lgrass-XXXXXX";
  Descriptor copy(mkostemp(name.data(), O_CLOEXEC));
  if (!copy.is_open()) fail();
  unlink(name.c_str());
  const Array<char> buffer(kBufferBytes);
  while (const std::size_t size = source.read(buffer.data(), buffer.size())) {
    poll_hooks();
    for (std::size_t done = 0; done < size;) {
      const ssize_t count = write(copy.get(), buffer.data() + done, size - done);
      if (count < 0 && !copy.wait_to_retry(POLLOUT)) fail();
      done += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
  }
  return copy;
}

}  // namespace

RepeatableFile::RepeatableFile(std::string path) : path_(std::move(path)) {
  if (const OpenedFile file = open_file(path_, {}); !file.is_regular) {
    copy_ = temporary_copy_of(*file.source);
    path_ = "/dev/fd/" + std::to_string(copy_.get());
  }
  first_stamp_ = stamp();
}

OpenedFile RepeatableFile::open(const std::function<void(double)>& progress) const {
  OpenedFile file = open_file(path_, progress);
  file.is_regular = !copy_.is_open();  // Only this object can open the copy again.
  return file;
}

bool RepeatableFile::has_changed() const { return stamp() != first_stamp_; }

auto RepeatableFile::stamp() const -> Stamp {
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) return {};
  return {static_cast<std::int64_t>(status.st_dev), static_cast<std::int64_t>(status.st_ino),
          status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

}  // namespace lgrass::detail
