// Thrust on our stream and our pool, without its waits and with our errors.
#pragma once

#include <thrust/system/cuda/execution_policy.h>
#include <thrust/tabulate.h>

#include "device/runtime/launch.cuh"

namespace lgrass::detail {

struct PoolAllocator {
  using value_type = char;
  Gpu* gpu;

  char* allocate(std::ptrdiff_t bytes) const {
    return static_cast<char*>(gpu->allocate(static_cast<std::size_t>(bytes)));
  }
  void deallocate(char* memory, std::size_t bytes) const noexcept { gpu->release(memory, bytes); }
};

/// algorithm(policy)
template <class Algorithm>
void run_thrust(Gpu& gpu, const Algorithm& algorithm, const char* activity) {
  const Gpu::InDriver timing(gpu);
  PoolAllocator allocator{&gpu};
  with_our_errors([&] { algorithm(thrust::cuda::par_nosync(allocator).on(gpu.kernels())); },
                  activity);
}

/// out[i] = value_at(i)
template <class T, class ValueAt>
void tabulate(Gpu& gpu, T* out, std::size_t count, const ValueAt& value_at, const char* activity) {
  if (count > 0)
    run_thrust(
        gpu, [&](auto policy) { thrust::tabulate(policy, out, out + count, value_at); }, activity);
}

template <class T, class ValueAt>
DeviceBuffer<T> tabulated(Gpu& gpu, std::size_t count, const ValueAt& value_at,
                          const char* activity) {
  DeviceBuffer<T> out(gpu, count);
  tabulate(gpu, out.data(), count, value_at, activity);
  return out;
}

}  // namespace lgrass::detail
