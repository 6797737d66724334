// All that the host knows of a GPU. A build without CUDA has absent.cpp behind it.
#pragma once

#include <memory>
#include <optional>

#include "host/runtime/function_ref.hpp"
#include "lgrass/devices.hpp"

namespace lgrass::detail {

class Gpu;

/// Keeps one GPU's context, pool and pinned memory. Threads may share it, and then take turns.
class GpuSession {
 public:
  explicit GpuSession(int device);
  ~GpuSession();
  GpuSession(const GpuSession&) = delete;
  GpuSession& operator=(const GpuSession&) = delete;

  /// Throws UnavailableError if there is no such GPU.
  void require_device() const;
  /// Returns at once. A failure shows in the next run. Loading every kernel ahead pays only where
  /// that run is still far off.
  void start(bool loads_kernels);
  bool is_started() const;
  /// Would a run begin without waiting?
  bool is_warm() const;
  /// Can it serve that device, and has every run so far succeeded?
  bool is_fit_for(int device) const;

  /// Runs the body with the GPU current, and lists `part` in the usage unless it is null. Throws
  /// UnavailableError or DeviceError. The body must not use the session.
  void run(const char* part, FunctionRef<void(Gpu&)> body);
  /// The same for a body that only frees device memory.
  void release(FunctionRef<void()> body) noexcept;

  /// Since it was last taken. Absent if no part has run.
  std::optional<DeviceUsage> take_usage();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lgrass::detail
