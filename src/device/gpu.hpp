// One run's hold on a GPU: a memory pool, a stream for kernels and a stream for copies.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "device/status.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

template <class Handle, cudaError_t (*kDestroy)(Handle)>
struct Destroy {
  void operator()(Handle handle) const noexcept { succeeded(kDestroy(handle)); }
};

template <class Handle, cudaError_t (*kDestroy)(Handle)>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroy<Handle, kDestroy>>;

using Event = Owned<cudaEvent_t, cudaEventDestroy>;
Event make_event(unsigned flags);

class Gpu {
 public:
  /// Throws UnavailableError if there is no such device.
  explicit Gpu(int device);
  ~Gpu();
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;

  cudaStream_t kernels() const { return kernels_.get(); }
  cudaStream_t copies() const { return copies_.get(); }
  int multiprocessors() const { return multiprocessors_; }
  DeviceUsage& usage() { return usage_; }

  /// These order one stream after the other's work so far. The host does not wait.
  void copies_follow_kernels();
  void kernels_follow_copies();
  void wait_for_everything() const;

  /// Throws DeviceError if fewer are free.
  static void require_free(std::size_t bytes);
  /// In the order of the kernel stream, as is release().
  void* allocate(std::size_t bytes);
  void release(void* memory, std::size_t bytes) noexcept;

 private:
  // The caller's current device is put back.
  class Selection {
   public:
    explicit Selection(int device);
    ~Selection() { succeeded(cudaSetDevice(previous_)); }
    Selection(const Selection&) = delete;
    Selection& operator=(const Selection&) = delete;

   private:
    int previous_ = 0;
  };

  int multiprocessors_;
  Selection selection_;
  Owned<cudaMemPool_t, cudaMemPoolDestroy> pool_;
  Owned<cudaStream_t, cudaStreamDestroy> kernels_;
  Owned<cudaStream_t, cudaStreamDestroy> copies_;
  Event handover_;
  std::size_t bytes_held_ = 0;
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
        size_(size) {}
  ~DeviceBuffer() {
    if (data_ != nullptr) gpu_->release(data_, size_ * sizeof(T));
  }
  DeviceBuffer(DeviceBuffer&& other) noexcept { swap(other); }
  DeviceBuffer& operator=(DeviceBuffer&& other) noexcept {
    DeviceBuffer(std::move(other)).swap(*this);
    return *this;
  }

  T* data() const { return data_; }
  std::size_t size() const { return size_; }

 private:
  void swap(DeviceBuffer& other) noexcept {
    std::swap(gpu_, other.gpu_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  Gpu* gpu_ = nullptr;
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace lgrass::detail
