#pragma once

#include "device/gpu.hpp"
#include "host/runtime/portable.hpp"

namespace lgrass::detail {

inline constexpr unsigned kBlockThreads = 256;

template <class Body>
__global__ void __launch_bounds__(kBlockThreads) for_each_kernel(std::size_t count, Body body) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x;
  if (index < count) body(index);
}

/// body(i) for each i below `count`, a thread each.
template <class Body>
void launch_for_each(Gpu& gpu, std::size_t count, const Body& body, const char* activity) {
  if (count == 0) return;
  const auto blocks = static_cast<unsigned>(divide_up(count, kBlockThreads));
  for_each_kernel<<<blocks, kBlockThreads, 0, gpu.kernels()>>>(count, body);
  check(cudaGetLastError(), activity);
}

/// CUB's algorithms are called twice: for the size of their scratch memory, and with it.
template <class Algorithm>
void run_cub(Gpu& gpu, const Algorithm& algorithm, const char* activity) {
  std::size_t bytes = 0;
  check(algorithm(nullptr, bytes), activity);
  const DeviceBuffer<char> scratch(gpu, larger<std::size_t>(bytes, 1));
  check(algorithm(scratch.data(), bytes), activity);
}

}  // namespace lgrass::detail
