// CUB's radix sort is stable, so ties stay in edge order in the first sort, and in the first
// sort's order in the second.
#include <cub/device/device_radix_sort.cuh>

#include "device/edge_kernels.hpp"
#include "device/launch.cuh"

namespace lgrass::detail {

DeviceBuffer<EdgeId> sort_by_key(Gpu& gpu, DeviceKeys items) {
  const auto count = static_cast<int>(items.edges.size());
  const DeviceBuffer<std::uint64_t> spare_keys(gpu, items.keys.size());
  DeviceBuffer<EdgeId> spare_edges(gpu, items.edges.size());
  cub::DoubleBuffer<std::uint64_t> keys(items.keys.data(), spare_keys.data());
  cub::DoubleBuffer<EdgeId> edges(items.edges.data(), spare_edges.data());
  const auto sort = [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(scratch, bytes, keys, edges, count, 0, 64,
                                           gpu.kernels());
  };
  run_cub(gpu, sort, "sorting");
  return std::move(edges.Current() == spare_edges.data() ? spare_edges : items.edges);
}

}  // namespace lgrass::detail
