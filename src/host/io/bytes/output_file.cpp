// A regular file is written without a name (O_TMPFILE) in its own folder, and gets its name only
// when it is whole: not even a kill leaves anything behind. File systems without that, such as NFS,
// get a temporary name.
#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstdio>

#include "host/io/bytes/descriptor.hpp"
#include "host/io/bytes/file_name.hpp"
#include "lgrass/io.hpp"

namespace lgrass {

using detail::Descriptor;

namespace {

// Replacing the file behind one of these would cut off the shell's redirection.
std::optional<int> inherited_descriptor(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!detail::starts_with(path, folder)) continue;
    const auto number = detail::to_count(std::string_view(path).substr(folder.size()));
    if (number && *number <= INT_MAX) return static_cast<int>(*number);
  }
  return std::nullopt;
}

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

// A symbolic link stays, and the file that it points to is replaced.
std::string follow_links(std::string path) {
  constexpr int kMostLinks = 40;
  std::array<char, PATH_MAX> target{};
  for (int links = 0; links < kMostLinks && !inherited_descriptor(path); ++links) {
    const ssize_t size = readlink(path.c_str(), target.data(), target.size());
    if (size <= 0) break;
    path = (target[0] == '/' ? "" : folder_of(path))
               .append(target.data(), static_cast<std::size_t>(size));
  }
  return path;
}

}  // namespace

struct OutputFile::State {
  std::string name;
  /// Empty when the bytes go straight to their destination.
  std::string target;
  std::string temporary;
  Descriptor file;
  std::unique_ptr<detail::Compressor> compressor;
  std::size_t unflushed = 0;
  bool finished = false;

  State() = default;
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (!temporary.empty()) unlink(temporary.c_str());
  }

  void check(bool succeeded) const {
    if (!succeeded) throw OutputError(name + ": cannot be written: " + detail::last_system_error());
  }

  std::string own_path() const { return "/proc/self/fd/" + std::to_string(file.get()); }

  template <class Create>
  void take_temporary_name(const Create& create) {
    for (int attempt = 0; temporary.empty(); ++attempt) {
      const std::string candidate =
          folder_of(target) + ".lgrass-" + std::to_string(getpid()) + "-" + std::to_string(attempt);
      if (create(candidate.c_str())) temporary = candidate;
      check(!temporary.empty() || errno == EEXIST);
    }
  }

  void open_beside_target() {
#ifdef O_TMPFILE
    file = Descriptor(open(folder_of(target).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    if (file.is_open() && access(own_path().c_str(), F_OK) == 0) return;
#endif
    take_temporary_name([this](const char* path) {
      const int descriptor = open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
      if (descriptor >= 0) file = Descriptor(descriptor);
      return descriptor >= 0;
    });
  }

  // The disk works while the rest is formatted, and finish() has less to wait for.
  void start_flushing(std::size_t bytes) {
    constexpr std::size_t kFlushBytes = 2 << 20;
    unflushed += bytes;
    if (target.empty() || unflushed < kFlushBytes) return;
    unflushed = 0;
#ifdef SYNC_FILE_RANGE_WRITE
    sync_file_range(file.get(), 0, 0,
                    SYNC_FILE_RANGE_WRITE);  // Only advice: fsync() reports any fault.
#endif
  }

  void write(std::string_view bytes) {
    start_flushing(bytes.size());
    while (!bytes.empty()) {
      detail::poll_hooks();
      const ssize_t count = ::write(file.get(), bytes.data(), bytes.size());
      check(count >= 0 || file.wait_to_retry(POLLOUT));
      if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
  }
};

OutputFile::OutputFile(const std::string& path) : path_(path), state_(std::make_unique<State>()) {
  State& state = *state_;
  state.name = path == "-" ? "standard output" : path;
  if (path.empty()) throw OutputError("the output's name is empty");
  if (path.find('\0') != std::string::npos) throw OutputError("the output's name has a zero byte");
  const std::string target = follow_links(path);
  struct stat status {};
  const bool exists = stat(target.c_str(), &status) == 0;
  if (const std::optional<int> descriptor = inherited_descriptor(target)) {
    state.file = Descriptor(fcntl(*descriptor, F_DUPFD_CLOEXEC, 0));
  } else if (exists && !S_ISREG(status.st_mode)) {
    state.file = Descriptor(open(target.c_str(), O_WRONLY | O_CLOEXEC));
  } else {
    state.check(exists ? access(target.c_str(), W_OK) == 0 : errno == ENOENT);
    state.target = target;
    state.open_beside_target();
    if (exists) fchmod(state.file.get(), status.st_mode & 0777);
  }
  state.check(state.file.is_open());
  if (const auto compression = detail::FileName(path).compression) {
    state.compressor = detail::make_compressor(
        *compression, state.name, [&state](std::string_view bytes) { state.write(bytes); });
  }
}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view bytes) {
  if (state_->finished) throw OutputError(state_->name + ": is already finished");
  if (state_->compressor) return state_->compressor->write(bytes);
  state_->write(bytes);
}

void OutputFile::finish() {
  if (state_->finished) return;
  if (state_->compressor) state_->compressor->finish();
  // A full disk may show only now, and a crash after the rename must not leave an empty file.
  state_->check(state_->target.empty() || fsync(state_->file.get()) == 0 || errno == EINVAL);
  state_->finished = true;
}

void OutputFile::commit() {
  finish();
  State& state = *state_;
  if (state.target.empty()) return;
  state.take_temporary_name([&state](const char* path) {
    return linkat(AT_FDCWD, state.own_path().c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  });
  state.check(std::rename(state.temporary.c_str(), state.target.c_str()) == 0);
  state.temporary.clear();
  state.target.clear();
}

}  // namespace lgrass
