#include "device/session.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "device/runtime/bus.hpp"
#include "device/runtime/device_thread.hpp"
#include "device/runtime/kernel_list.hpp"

namespace lgrass::detail {

struct GpuSession::State {
  explicit State(int number) : device(number) {}

  // CUDA does not survive a fork, and neither does the thread or its lock.
  bool is_inherited() const { return getpid() != process; }

  DeviceThread& own_thread() { return thread ? *thread : thread.emplace(device); }

  // The caller's current device is never changed, since setting it back would create a context
  // there.
  void on_device(FunctionRef<void()> body) {
    int current = 0;
    check(cudaGetDevice(&current), "starting");
    if (current != device) return own_thread().run(body);
    // Launches are checked by the thread's last error, which may be one that the caller has
    // handled.
    static_cast<void>(cudaGetLastError());
    body();
  }

  // The start-up's time waits in the usage for the first run to report it.
  void start_gpu(Stopwatch watch, bool loads_kernels) {
    auto started = std::make_unique<Gpu>(device);
    if (loads_kernels) load_listed_kernels();
    started->usage().startup_ms = watch.lap();
    gpu = std::move(started);
    is_warm = true;
  }

  void wait_for_gpu() {
    if (!starting.valid() && gpu) return;
    is_started = true;
    Stopwatch watch;
    if (starting.valid()) {
      starting.get();
    } else {
      detail::require_device(device);
      on_device([&] { start_gpu(watch, false); });
    }
    gpu->usage().startup_wait_ms = watch.lap();
  }

  const int device;
  const pid_t process = getpid();
  std::mutex turn;
  std::optional<DeviceThread> thread;
  /// While it is valid, only that thread touches `gpu`.
  std::future<void> starting;
  std::unique_ptr<Gpu> gpu;
  std::atomic<bool> is_started{false};
  std::atomic<bool> is_warm{false};
  std::atomic<bool> has_failed{false};
  /// A run was cut off, and may have left copies in flight.
  bool is_unsettled = false;
};

GpuSession::GpuSession(int device) : state_(std::make_unique<State>(device)) {}

GpuSession::~GpuSession() {
  if (state_->is_inherited()) {
    [[maybe_unused]] const State* const abandoned = state_.release();
    return;
  }
  if (state_->starting.valid()) state_->starting.wait();
  if (state_->gpu) release([this] { state_->gpu.reset(); });
}

void GpuSession::require_device() const { detail::require_device(state_->device); }

void GpuSession::start(bool loads_kernels) {
  if (state_->is_started.exchange(true)) return;
  const std::lock_guard lock(state_->turn);
  if (state_->gpu) return;
  try {
    state_->starting =
        state_->own_thread().post([state = state_.get(), watch = Stopwatch(), loads_kernels] {
          state->start_gpu(watch, loads_kernels);
        });
  } catch (const DeviceError&) {
    state_->is_started = false;  // The run will start it.
  }
}

bool GpuSession::is_started() const { return state_->is_started; }

bool GpuSession::is_warm() const { return state_->is_warm; }

bool GpuSession::is_fit_for(int device) const {
  return state_->device == device && !state_->has_failed && !state_->is_inherited();
}

void GpuSession::run(const char* part, FunctionRef<void(Gpu&)> body) {
  State& state = *state_;
  if (state.is_inherited()) throw DeviceError("a forked process cannot use its parent's GPU");
  const std::lock_guard lock(state.turn);
  try {
    state.wait_for_gpu();
    state.on_device([&] {
      if (state.is_unsettled) state.gpu->wait_for_everything();
      state.is_unsettled = true;
      body(*state.gpu);
      state.is_unsettled = false;
    });
    DeviceUsage& usage = state.gpu->usage();
    if (part != nullptr && std::count(usage.parts.begin(), usage.parts.end(), part) == 0)
      usage.parts.emplace_back(part);
  } catch (const DeviceError&) {
    state.has_failed = true;
    throw;
  }
}

void GpuSession::release(FunctionRef<void()> body) noexcept {
  if (state_->is_inherited()) return;
  const HookPause pause;
  const std::lock_guard lock(state_->turn);
  try {
    state_->on_device(body);
  } catch (const std::exception&) {
    body();  // Nobody is left to tell, and what cannot be freed goes with the context.
  }
}

std::optional<DeviceUsage> GpuSession::take_usage() {
  if (state_->is_inherited()) return std::nullopt;
  const std::lock_guard lock(state_->turn);
  if (!state_->is_warm || state_->gpu->usage().parts.empty()) return std::nullopt;
  return std::exchange(state_->gpu->usage(), {});
}

}  // namespace lgrass::detail
