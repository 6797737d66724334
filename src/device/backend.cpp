#include "device/backend.hpp"

#include "device/cuda_stages.hpp"
#include "device/runtime/bus.hpp"
#include "device/runtime/current_device.hpp"
#include "host/contest/pipeline.hpp"

namespace lgrass::detail {
namespace {

// The start-up's time waits in the usage for the first run to report it.
std::unique_ptr<Gpu> start_gpu(int device, Stopwatch watch) {
  auto gpu = std::make_unique<Gpu>(device);
  gpu->usage().startup_ms = watch.lap();
  return gpu;
}

}  // namespace

struct DeviceBackend::State {
  explicit State(int number) : device(number) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  ~State() {
    try {
      if (starting.valid()) gpu = starting.get();
      if (gpu) with_device(device, [this] { gpu.reset(); });
    } catch (const std::exception&) {
      gpu.reset();  // Nobody is left to tell.
    }
  }

  int device;
  std::future<std::unique_ptr<Gpu>> starting;
  std::unique_ptr<Gpu> gpu;
};

DeviceBackend::DeviceBackend() = default;
DeviceBackend::~DeviceBackend() = default;

void DeviceBackend::start(int device) {
  if (state_ && state_->device == device) return;
  state_ = std::make_unique<State>(device);
  try {
    state_->starting = launch_on_device(
        device, [device, watch = Stopwatch()] { return start_gpu(device, watch); });
  } catch (const DeviceError&) {
    state_.reset();  // The run will start it.
  }
}

bool DeviceBackend::is_warm(int device) const {
  return state_ && state_->device == device &&
         (state_->gpu ||
          state_->starting.wait_for(std::chrono::seconds(0)) == std::future_status::ready);
}

Result DeviceBackend::run(const Team& team, const GraphData& graph, const Options& options) {
  Stopwatch watch;
  // After a failure, nothing of it is trusted again.
  std::unique_ptr<State> state = std::move(state_);
  if (!state || state->device != options.device) state = std::make_unique<State>(options.device);
  const bool was_started = state->gpu != nullptr;
  if (state->starting.valid()) state->gpu = state->starting.get();
  Result result = with_device(options.device, [&] {
    if (!state->gpu) state->gpu = start_gpu(options.device, watch);
    Gpu& gpu = *state->gpu;
    gpu.usage().startup_wait_ms = was_started ? 0 : watch.lap();
    Result found = run_pipeline(team, graph, options, *cuda_stages(team, graph, gpu));
    // A failure must not go unseen.
    Bus(gpu, team).drain();
    gpu.wait_for_everything();
    found.device = std::exchange(gpu.usage(), {});
    return found;
  });
  result.backend = Backend::cuda;
  state_ = std::move(state);
  return result;
}

}  // namespace lgrass::detail
