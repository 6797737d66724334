// Selection through a bit for each item. CUB's own would need room for every item before it knows
// how many pass, and reads byte flags with twenty times the traffic.
#pragma once

#include "device/primitives/primitives.hpp"
#include "device/runtime/launch.cuh"

namespace lgrass::detail {

// The ballot synchronises the lanes that it names, and all 32 reach it. The word after the last
// item's is written too, so that the scan ends in the total.
template <class Predicate>
__global__ void __launch_bounds__(kBlockThreads)
    vote_kernel(std::size_t count, Predicate passes, std::uint32_t* masks, std::uint32_t* counts) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x;
  const std::uint32_t mask = __ballot_sync(kAllLanes, index < count && passes(index));
  if (index % kWarp != 0 || index >= count + kWarp) return;
  masks[index / kWarp] = mask;
  counts[index / kWarp] = __popc(mask);
}

struct ListPassed {
  const std::uint32_t* masks;
  const std::uint32_t* before;
  std::uint32_t* out;

  __device__ void operator()(std::size_t index) const {
    const std::uint32_t mask = masks[index / kWarp];
    const std::uint32_t own = 1U << index % kWarp;
    if ((mask & own) != 0)
      out[before[index / kWarp] + __popc(mask & (own - 1))] = static_cast<std::uint32_t>(index);
  }
};

/// Those below `count` that pass, ascending. It waits to learn how many they are.
template <class Predicate>
Indices indices_where(Bus& bus, std::size_t count, const Predicate& passes, const char* activity) {
  Gpu& gpu = bus.gpu();
  const std::size_t words = divide_up(count, kWarp) + 1;
  const Indices masks(gpu, words);
  const Indices before(gpu, words);
  launch<vote_kernel<Predicate>>(gpu, divide_up(words * kWarp, kBlockThreads), kBlockThreads,
                                 activity, count, passes, masks.data(), before.data());
  exclusive_sum(gpu, before);
  Indices passed(gpu, bus.fetch(before.data() + words - 1));
  if (passed.size() > 0)
    launch_for_each(gpu, count, ListPassed{masks.data(), before.data(), passed.data()}, activity);
  return passed;
}

}  // namespace lgrass::detail
