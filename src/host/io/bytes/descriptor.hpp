#pragma once

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

inline std::string last_system_error() { return std::generic_category().message(errno); }

/// Owns a POSIX file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int descriptor = -1) : descriptor_(descriptor) {}
  ~Descriptor() {
    if (is_open()) close(descriptor_);
  }
  Descriptor(Descriptor&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }

  bool is_open() const { return descriptor_ >= 0; }
  int get() const { return descriptor_; }

  /// After a failed read or write: was it only a signal, or a non-blocking pipe that is now ready?
  bool wait_to_retry(short event) const {
    pollfd request{descriptor_, event, 0};
    const bool retries =
        errno == EINTR || (errno == EAGAIN && (poll(&request, 1, -1) >= 0 || errno == EINTR));
    if (retries) poll_hooks_now();
    return retries;
  }

 private:
  int descriptor_;
};

}  // namespace lgrass::detail
