#include <cub/device/device_radix_sort.cuh>

#include "device/primitives/primitives.hpp"
#include "device/runtime/launch.cuh"

namespace lgrass::detail {

template <class Key>
void sort_by_key(Gpu& gpu, DeviceItems<Key>& items, int first_bit, int end_bit) {
  const auto count = static_cast<int>(items.keys.size());
  if (count < 2) return;
  DeviceItems<Key> spare;
  spare.keys = {gpu, items.keys.size()};
  spare.values = {gpu, items.keys.size()};
  cub::DoubleBuffer<Key> keys(items.keys.data(), spare.keys.data());
  cub::DoubleBuffer<std::uint32_t> values(items.values.data(), spare.values.data());
  const auto sort = [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(scratch, bytes, keys, values, count, first_bit, end_bit,
                                           gpu.kernels());
  };
  run_cub(gpu, sort, "sorting");
  if (keys.Current() == spare.keys.data()) std::swap(items.keys, spare.keys);
  if (values.Current() == spare.values.data()) std::swap(items.values, spare.values);
}

template void sort_by_key(Gpu&, DeviceItems<std::uint32_t>&, int, int);
template void sort_by_key(Gpu&, DeviceItems<std::uint64_t>&, int, int);

}  // namespace lgrass::detail
