// Scans, gathers and the like, on Thrust.
#include <thrust/gather.h>
#include <thrust/scan.h>
#include <thrust/scatter.h>
#include <thrust/sequence.h>

#include "device/primitives/primitives.hpp"
#include "device/primitives/thrust.cuh"
#include "host/contest/rank/ranked_edges.hpp"

namespace lgrass::detail {

void exclusive_sum(Gpu& gpu, const Indices& counts) {
  std::uint32_t* const first = counts.data();
  run_thrust(
      gpu,
      [&](auto policy) { thrust::exclusive_scan(policy, first, first + counts.size(), first); },
      "summing");
}

Indices copy_of(Gpu& gpu, const Indices& values) {
  Indices copy(gpu, values.size());
  const Gpu::InDriver timing(gpu);
  check(cudaMemcpyAsync(copy.data(), values.data(), values.size() * sizeof(std::uint32_t),
                        cudaMemcpyDeviceToDevice, gpu.kernels()),
        "copying");
  return copy;
}

Indices counting_to(Gpu& gpu, std::size_t count) {
  Indices out(gpu, count);
  run_thrust(
      gpu, [&](auto policy) { thrust::sequence(policy, out.data(), out.data() + count); },
      "counting");
  return out;
}

template <class T>
DeviceBuffer<T> gathered(Gpu& gpu, const DeviceBuffer<T>& from, const Indices& at) {
  DeviceBuffer<T> out(gpu, at.size());
  run_thrust(
      gpu,
      [&](auto policy) {
        thrust::gather(policy, at.data(), at.data() + at.size(), from.data(), out.data());
      },
      "gathering");
  return out;
}

template Indices gathered(Gpu&, const Indices&, const Indices&);
template DeviceBuffer<std::uint64_t> gathered(Gpu&, const DeviceBuffer<std::uint64_t>&,
                                              const Indices&);
template DeviceBuffer<Candidate> gathered(Gpu&, const DeviceBuffer<Candidate>&, const Indices&);

void scatter(Gpu& gpu, const Indices& from, const Indices& at, const Indices& to) {
  run_thrust(
      gpu,
      [&](auto policy) {
        thrust::scatter(policy, from.data(), from.data() + from.size(), at.data(), to.data());
      },
      "scattering");
}

}  // namespace lgrass::detail
