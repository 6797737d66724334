// A hold on a GPU that outlasts a run: a memory pool, a stream for kernels, a stream for copies and
// pinned memory for those. The device must be current wherever it is used or destroyed.
#pragma once

#include <array>
#include <memory>
#include <type_traits>
#include <utility>

#include "device/runtime/status.hpp"
#include "host/runtime/stopwatch.hpp"
#include "lgrass/devices.hpp"

namespace lgrass::detail {

template <class Handle, cudaError_t (*kDestroy)(Handle)>
struct Destroy {
  void operator()(Handle handle) const noexcept { succeeded(kDestroy(handle)); }
};

template <class Handle, cudaError_t (*kDestroy)(Handle)>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroy<Handle, kDestroy>>;

using Event = Owned<cudaEvent_t, cudaEventDestroy>;

/// Pinned memory for one copy.
struct Slot {
  char* memory = nullptr;
  Event started;
  Event finished;
  bool in_flight = false;
};

class Gpu {
 public:
  /// A few megabytes a copy reach the bus's full speed, and pinning more is slow.
  static constexpr std::size_t kSlotBytes = 4 << 20;

  /// Adds its lifetime to the usage's `driver_ms`, unless it is inside another.
  class InDriver {
   public:
    explicit InDriver(Gpu& gpu) : gpu_(gpu) { ++gpu_.calls_open_; }
    ~InDriver() {
      if (--gpu_.calls_open_ == 0) gpu_.usage_.driver_ms += watch_.lap();
    }
    InDriver(const InDriver&) = delete;
    InDriver& operator=(const InDriver&) = delete;

   private:
    Gpu& gpu_;
    Stopwatch watch_;
  };

  explicit Gpu(int device, std::size_t slot_bytes = kSlotBytes);
  ~Gpu();
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;

  cudaStream_t kernels() const { return kernels_.get(); }
  cudaStream_t copies() const { return copies_.get(); }
  int multiprocessors() const { return multiprocessors_; }
  DeviceUsage& usage() { return usage_; }
  std::array<Slot, 2>& slots() { return slots_; }
  std::size_t slot_bytes() const { return slot_bytes_; }

  /// These order one stream after the other's work so far. The host does not wait.
  void copies_follow_kernels();
  void kernels_follow_copies();
  void wait_for_everything();

  /// Throws DeviceError if fewer are free, or waiting in the pool.
  void require_free(std::size_t bytes);
  /// In the order of the kernel stream, as is release().
  void* allocate(std::size_t bytes);
  void release(void* memory, std::size_t bytes) noexcept;

 private:
  int multiprocessors_ = 0;
  bool is_integrated_;
  /// Null on a GPU that has no pools, as some virtual ones do. Then every release waits.
  Owned<cudaMemPool_t, cudaMemPoolDestroy> pool_;
  Owned<cudaStream_t, cudaStreamDestroy> kernels_;
  Owned<cudaStream_t, cudaStreamDestroy> copies_;
  Event handover_;
  std::size_t slot_bytes_;
  Owned<void*, cudaFreeHost> pinned_;
  std::array<Slot, 2> slots_;
  std::size_t bytes_held_ = 0;
  std::size_t bytes_pooled_ = 0;
  int calls_open_ = 0;
  DeviceUsage usage_;
};

/// Uninitialised device memory from the pool.
template <class T>
class DeviceBuffer {
 public:
  DeviceBuffer() = default;
  DeviceBuffer(Gpu& gpu, std::size_t size)
      : gpu_(&gpu),
        data_(size > 0 ? static_cast<T*>(gpu.allocate(size * sizeof(T))) : nullptr),
        size_(size),
        bytes_(size * sizeof(T)) {}
  ~DeviceBuffer() {
    if (data_ != nullptr) gpu_->release(data_, bytes_);
  }
  DeviceBuffer(DeviceBuffer&& other) noexcept { swap(other); }
  DeviceBuffer& operator=(DeviceBuffer&& other) noexcept {
    DeviceBuffer(std::move(other)).swap(*this);
    return *this;
  }

  T* data() const { return data_; }
  std::size_t size() const { return size_; }
  /// It keeps its memory.
  void truncate(std::size_t size) { size_ = size; }

 private:
  void swap(DeviceBuffer& other) noexcept {
    std::swap(gpu_, other.gpu_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(bytes_, other.bytes_);
  }

  Gpu* gpu_ = nullptr;
  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t bytes_ = 0;
};

/// Sets every byte.
template <class T>
void clear(Gpu& gpu, const DeviceBuffer<T>& buffer, int byte) {
  const Gpu::InDriver timing(gpu);
  check(cudaMemsetAsync(buffer.data(), byte, buffer.size() * sizeof(T), gpu.kernels()),
        "clearing memory");
}

template <class T>
DeviceBuffer<T> filled(Gpu& gpu, std::size_t size, int byte) {
  DeviceBuffer<T> buffer(gpu, size);
  clear(gpu, buffer, byte);
  return buffer;
}

}  // namespace lgrass::detail
