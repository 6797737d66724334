#include <cub/device/device_radix_sort.cuh>

#include "device/primitives/primitives.hpp"
#include "device/runtime/launch.cuh"

namespace lgrass::detail {

void sort_by_key(Gpu& gpu, DeviceKeys& items, int ignored_bits) {
  const auto count = static_cast<int>(items.keys.size());
  if (count < 2) return;
  DeviceKeys spare;
  spare.keys = {gpu, items.keys.size()};
  spare.values = {gpu, items.keys.size()};
  cub::DoubleBuffer<std::uint64_t> keys(items.keys.data(), spare.keys.data());
  cub::DoubleBuffer<std::uint32_t> values(items.values.data(), spare.values.data());
  const auto sort = [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(scratch, bytes, keys, values, count, ignored_bits, 64,
                                           gpu.kernels());
  };
  run_cub(gpu, sort, "sorting");
  if (keys.Current() == spare.keys.data()) std::swap(items.keys, spare.keys);
  if (values.Current() == spare.values.data()) std::swap(items.values, spare.values);
}

}  // namespace lgrass::detail
