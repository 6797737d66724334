// Drops, on the device, the edges that the host would only throw away.
#include <cub/device/device_select.cuh>

#include "device/edge_kernels.hpp"
#include "device/launch.cuh"

namespace lgrass::detail {
namespace {

// For plain integers CUB picks tiles so large that registers spill on sm_80 and sm_90.
struct Item {
  EdgeId edge;
};

// One predicate for both uses, since each instance of CUB's select is slow to compile.
struct IsWanted {
  const std::uint8_t* in_tree;
  const Ends* ends;
  const std::uint32_t* component;

  __device__ bool operator()(Item item) const {
    const EdgeId edge = item.edge;
    return in_tree != nullptr ? in_tree[edge] == 0
                              : component[ends[edge].u] != component[ends[edge].v];
  }
};

DeviceBuffer<int> select(Gpu& gpu, Span<const EdgeId> edges, IsWanted is_wanted, EdgeId* selected) {
  DeviceBuffer<int> count(gpu, 1);
  const auto filter = [&](void* scratch, std::size_t& bytes) {
    return cub::DeviceSelect::If(scratch, bytes, reinterpret_cast<const Item*>(edges.data()),
                                 reinterpret_cast<Item*>(selected), count.data(),
                                 static_cast<int>(edges.size()), is_wanted, gpu.kernels());
  };
  run_cub(gpu, filter, "filtering edges");
  return count;
}

}  // namespace

DeviceBuffer<EdgeId> select_off_tree(Gpu& gpu, const DeviceBuffer<EdgeId>& edges,
                                     const std::uint8_t* in_tree, std::size_t off_tree) {
  DeviceBuffer<EdgeId> selected(gpu, off_tree);
  select(gpu, edges, {in_tree, nullptr, nullptr}, selected.data());
  return selected;
}

std::size_t select_joining(Bus& bus, Span<const EdgeId> edges, const Ends* ends,
                           const std::uint32_t* component, EdgeId* selected) {
  const DeviceBuffer<int> count = select(bus.gpu(), edges, {nullptr, ends, component}, selected);
  return static_cast<std::size_t>(bus.fetch(count.data()));
}

}  // namespace lgrass::detail
