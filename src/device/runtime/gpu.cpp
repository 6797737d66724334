#include "device/runtime/gpu.hpp"

#include <algorithm>

#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kStarting = "starting";

int attribute_of(int device, cudaDeviceAttr attribute) {
  int value = 0;
  check(cudaDeviceGetAttribute(&value, attribute, device), kStarting);
  return value;
}

cudaStream_t new_stream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), kStarting);
  return stream;
}

Event make_event(unsigned flags) {
  cudaEvent_t event = nullptr;
  check(cudaEventCreateWithFlags(&event, flags), kStarting);
  return Event(event);
}

cudaError_t follow(cudaStream_t follower, cudaStream_t leader, cudaEvent_t handover) {
  const cudaError_t status = cudaEventRecord(handover, leader);
  return status != cudaSuccess ? status : cudaStreamWaitEvent(follower, handover, 0);
}

}  // namespace

Gpu::Gpu(int device, std::size_t slot_bytes)
    : multiprocessors_(attribute_of(device, cudaDevAttrMultiProcessorCount)),
      is_integrated_(attribute_of(device, cudaDevAttrIntegrated) != 0),
      slot_bytes_(slot_bytes) {
  if (attribute_of(device, cudaDevAttrMemoryPoolsSupported) != 0) {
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
  }
  kernels_.reset(new_stream());
  copies_.reset(new_stream());
  handover_ = make_event(cudaEventDisableTiming);
  void* memory = nullptr;
  check(cudaMallocHost(&memory, slots_.size() * slot_bytes_), "allocating pinned memory");
  pinned_.reset(memory);
  for (std::size_t i = 0; i < slots_.size(); ++i)
    slots_[i] = {static_cast<char*>(memory) + i * slot_bytes_, make_event(cudaEventDefault),
                 make_event(cudaEventDefault)};
}

Gpu::~Gpu() {
  succeeded(cudaStreamSynchronize(copies()));
  succeeded(cudaStreamSynchronize(kernels()));
}

void Gpu::copies_follow_kernels() {
  const InDriver timing(*this);
  check(follow(copies(), kernels(), handover_.get()), "ordering a copy");
}

void Gpu::kernels_follow_copies() {
  const InDriver timing(*this);
  check(follow(kernels(), copies(), handover_.get()), "ordering a kernel");
}

void Gpu::wait_for_everything() {
  const InDriver timing(*this);
  check(cudaStreamSynchronize(copies()), "finishing");
  check(cudaStreamSynchronize(kernels()), "finishing");
}

void Gpu::require_free(std::size_t bytes) {
  constexpr std::size_t kKilobyte = 1000;
  const InDriver timing(*this);
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), kStarting);
  // Such a GPU shares the host's memory, and CUDA counts the page cache as used.
  if (is_integrated_) free = std::max(free, memory_for(bytes));
  if (pool_) free += bytes_pooled_ - bytes_held_;
  if (bytes <= free) return;
  throw DeviceError("the graph does not fit in GPU memory: " + std::to_string(bytes / kKilobyte) +
                    " kB needed, " + std::to_string(free / kKilobyte) + " kB free");
}

void* Gpu::allocate(std::size_t bytes) {
  void* memory = nullptr;
  const InDriver timing(*this);
  check(pool_ ? cudaMallocFromPoolAsync(&memory, bytes, pool_.get(), kernels())
              : cudaMalloc(&memory, bytes),
        "allocating GPU memory");
  bytes_held_ += bytes;
  if (pool_) bytes_pooled_ = std::max(bytes_pooled_, bytes_held_);
  usage_.peak_bytes = std::max(usage_.peak_bytes, bytes_held_);
  return memory;
}

void Gpu::release(void* memory, std::size_t bytes) noexcept {
  const InDriver timing(*this);
  // A copy that was cut off by an exception may still be using it.
  if ((slots_[0].in_flight || slots_[1].in_flight) &&
      !succeeded(follow(kernels(), copies(), handover_.get())))
    succeeded(cudaStreamSynchronize(copies()));
  if (!pool_ || !succeeded(cudaFreeAsync(memory, kernels()))) {
    succeeded(cudaStreamSynchronize(kernels()));
    succeeded(cudaFree(memory));
  }
  bytes_held_ -= bytes;
}

}  // namespace lgrass::detail
