#include "device/gpu.hpp"

#include <algorithm>

#include "lgrass/devices.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kStarting = "starting";

int multiprocessors_of(int device) {
  const DeviceList list = list_devices();
  if (list.devices.empty()) throw UnavailableError(list.reason);
  if (static_cast<std::size_t>(device) >= list.devices.size()) {
    throw UnavailableError("there is no CUDA device " + std::to_string(device) + "; the last is " +
                           std::to_string(list.devices.size() - 1));
  }
  return list.devices[static_cast<std::size_t>(device)].multiprocessors;
}

cudaStream_t new_stream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), kStarting);
  return stream;
}

cudaError_t follow(cudaStream_t follower, cudaStream_t leader, cudaEvent_t handover) {
  const cudaError_t status = cudaEventRecord(handover, leader);
  return status != cudaSuccess ? status : cudaStreamWaitEvent(follower, handover, 0);
}

}  // namespace

Event make_event(unsigned flags) {
  cudaEvent_t event = nullptr;
  check(cudaEventCreateWithFlags(&event, flags), kStarting);
  return Event(event);
}

Gpu::Selection::Selection(int device) {
  check(cudaGetDevice(&previous_), kStarting);
  check(cudaSetDevice(device), kStarting);
}

Gpu::Gpu(int device) : multiprocessors_(multiprocessors_of(device)), selection_(device) {
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location.type = cudaMemLocationTypeDevice;
  properties.location.id = device;
  cudaMemPool_t pool = nullptr;
  check(cudaMemPoolCreate(&pool, &properties), kStarting);
  pool_.reset(pool);
  // By default a pool gives its memory back whenever the host waits.
  std::uint64_t keep_all = ~std::uint64_t{0};
  check(cudaMemPoolSetAttribute(pool, cudaMemPoolAttrReleaseThreshold, &keep_all), kStarting);
  kernels_.reset(new_stream());
  copies_.reset(new_stream());
  handover_ = make_event(cudaEventDisableTiming);
}

Gpu::~Gpu() { succeeded(cudaStreamSynchronize(kernels())); }

void Gpu::copies_follow_kernels() {
  check(follow(copies(), kernels(), handover_.get()), "ordering a copy");
}

void Gpu::kernels_follow_copies() {
  check(follow(kernels(), copies(), handover_.get()), "ordering a kernel");
}

void Gpu::wait_for_everything() const {
  check(cudaStreamSynchronize(copies()), "finishing");
  check(cudaStreamSynchronize(kernels()), "finishing");
}

void Gpu::require_free(std::size_t bytes) {
  constexpr std::size_t kKilobyte = 1000;
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), kStarting);
  if (bytes <= free) return;
  throw DeviceError("the graph does not fit in GPU memory: " + std::to_string(bytes / kKilobyte) +
                    " kB needed, " + std::to_string(free / kKilobyte) + " kB free");
}

void* Gpu::allocate(std::size_t bytes) {
  void* memory = nullptr;
  check(cudaMallocFromPoolAsync(&memory, bytes, pool_.get(), kernels()), "allocating GPU memory");
  bytes_held_ += bytes;
  usage_.peak_bytes = std::max(usage_.peak_bytes, bytes_held_);
  return memory;
}

void Gpu::release(void* memory, std::size_t bytes) noexcept {
  // A copy that was started ahead, or cut off by an exception, may still be using it.
  if (!succeeded(follow(kernels(), copies(), handover_.get())))
    succeeded(cudaStreamSynchronize(copies()));
  if (!succeeded(cudaFreeAsync(memory, kernels()))) {
    succeeded(cudaStreamSynchronize(kernels()));
    succeeded(cudaFree(memory));
  }
  bytes_held_ -= bytes;
}

}  // namespace lgrass::detail
