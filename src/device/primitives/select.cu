#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>

#include <cub/device/device_select.cuh>

#include "device/primitives/primitives.hpp"
#include "device/runtime/launch.cuh"

namespace lgrass::detail {
namespace {

// For plain integers CUB picks tiles so large that registers spill on sm_80 and sm_90.
struct Item {
  std::uint32_t index;
};

struct ToItem {
  __host__ __device__ Item operator()(std::uint32_t index) const { return {index}; }
};

}  // namespace

Indices indices_where(Bus& bus, const DeviceBuffer<std::uint8_t>& flags) {
  Gpu& gpu = bus.gpu();
  Indices selected(gpu, flags.size());
  const DeviceBuffer<int> count(gpu, 1);
  const auto items =
      thrust::make_transform_iterator(thrust::counting_iterator<std::uint32_t>(0), ToItem());
  const auto filter = [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceSelect::Flagged(scratch, bytes, items, flags.data(),
                                      reinterpret_cast<Item*>(selected.data()), count.data(),
                                      static_cast<int>(flags.size()), gpu.kernels());
  };
  run_cub(gpu, filter, "selecting");
  selected.truncate(static_cast<std::size_t>(bus.fetch(count.data())));
  return selected;
}

}  // namespace lgrass::detail
