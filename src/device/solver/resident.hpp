// An object that holds device memory, and so is made, used and destroyed only in its session.
#pragma once

#include "device/runtime/gpu.hpp"
#include "device/session.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

/// T must not own another Resident, since a session cannot be entered twice.
template <class T>
class Resident {
 public:
  /// Makes T(gpu, arguments...).
  template <class... Arguments>
  explicit Resident(std::shared_ptr<GpuSession> session, const Arguments&... arguments)
      : session_(std::move(session)) {
    enter(nullptr, [&](Gpu& gpu) { value_ = std::make_unique<T>(gpu, arguments...); });
  }
  ~Resident() {
    session_->release([this] { value_.reset(); });
  }
  Resident(const Resident&) = delete;
  Resident& operator=(const Resident&) = delete;

  const std::shared_ptr<GpuSession>& session() const { return session_; }
  /// For what needs no call of CUDA.
  const T& operator*() const { return *value_; }
  const T* operator->() const { return value_.get(); }

  /// body(gpu, the object), as that part of the job.
  template <class Body>
  void run(const char* part, const Body& body) const {
    enter(part, [&](Gpu& gpu) { body(gpu, *value_); });
  }

 private:
  // A hook might wait for a thread that waits for the session, so none runs inside.
  void enter(const char* part, FunctionRef<void(Gpu&)> body) const {
    poll_hooks();
    const HookPause pause;
    session_->run(part, body);
  }

  std::shared_ptr<GpuSession> session_;
  std::unique_ptr<T> value_;
};

}  // namespace lgrass::detail
