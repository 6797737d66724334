#pragma once

#include "device/runtime/gpu.hpp"
#include "device/runtime/kernel_list.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/portable.hpp"

namespace lgrass::detail {

inline constexpr unsigned kBlockThreads = 256;
inline constexpr unsigned kWarp = 32;
inline constexpr unsigned kAllLanes = ~0U;

template <class Body>
__global__ void __launch_bounds__(kBlockThreads) for_each_kernel(std::size_t count, Body body) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x;
  if (index < count) body(index);
}

template <auto kKernel>
inline const bool kIsListed = list_kernel(reinterpret_cast<const void*>(kKernel));

namespace {
// CUB's and Thrust's kernels cannot be named, but this loads the module that they are in.
__global__ void mark_module() {}
[[maybe_unused]] const bool kIsModuleListed =
    list_kernel(reinterpret_cast<const void*>(mark_module));
}  // namespace

/// On the kernel stream. It polls the hooks.
template <auto kKernel, class... Arguments>
void launch(Gpu& gpu, std::size_t blocks, unsigned threads, const char* activity,
            const Arguments&... arguments) {
  static_cast<void>(kIsListed<kKernel>);
  poll_hooks();
  if (blocks == 0) return;
  const Gpu::InDriver timing(gpu);
  kKernel<<<static_cast<unsigned>(blocks), threads, 0, gpu.kernels()>>>(arguments...);
  check(cudaGetLastError(), activity);
}

/// body(i) for each i below `count`, a thread each, for work that writes to scattered places.
template <class Body>
void launch_for_each(Gpu& gpu, std::size_t count, const Body& body, const char* activity) {
  launch<for_each_kernel<Body>>(gpu, divide_up(count, kBlockThreads), kBlockThreads, activity,
                                count, body);
}

/// Some failures inside CUB and Thrust come as exceptions of their own, which differ by version.
template <class Body>
void with_our_errors(const Body& body, const char* activity) {
  try {
    body();
  } catch (const Error&) {
    throw;
  } catch (const std::runtime_error& error) {
    static_cast<void>(cudaGetLastError());
    throw DeviceError(std::string("CUDA failed while ") + activity + ": " + error.what());
  }
}

/// CUB's algorithms are called twice: for the size of their scratch memory, and with it.
template <class Algorithm>
void run_cub(Gpu& gpu, const Algorithm& algorithm, const char* activity) {
  const Gpu::InDriver timing(gpu);
  const auto call_twice = [&] {
    std::size_t bytes = 0;
    check(algorithm(nullptr, bytes), activity);
    const DeviceBuffer<char> scratch(gpu, larger<std::size_t>(bytes, 1));
    check(algorithm(scratch.data(), bytes), activity);
  };
  with_our_errors(call_twice, activity);
}

}  // namespace lgrass::detail
