// The host's LcaIndex, with a warp for each block of 32 places.
#include "device/primitives/thrust.cuh"
#include "device/stages/kernels.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kIndexing = "indexing common ancestors";
constexpr Place kNoPlace = ~Place{0};
static_assert(kLcaBlock == kWarp && kBlockThreads % kWarp == 0);

// Lanes share only registers, by shuffles, which synchronise the lanes that they name. All 32 reach
// each one: those past the end leave only after the last.
__global__ void __launch_bounds__(kBlockThreads)
    index_blocks(const TreeNode* nodes, std::size_t places, LcaEntry* entries,
                 Lineal* least_of_block) {
  const std::size_t index = std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x;
  const unsigned lane = threadIdx.x % kWarp;
  const bool exists = index < places;
  const auto place = static_cast<Place>(index);
  const Place parent = exists ? nodes[place].parent : kNoPlace;

  Place up_to = parent;
  unsigned long long onward = Lineal{parent} << 32 | ~place;
  std::uint32_t lineage = 1U << lane;
  unsigned ancestor = exists && parent >= place - lane ? parent % kWarp : lane;
  for (unsigned step = 1; step < kWarp; step *= 2) {
    // A shuffle past the warp's edge gives a lane its own value.
    up_to = smaller(up_to, __shfl_up_sync(kAllLanes, up_to, step));
    onward = smaller(onward, __shfl_down_sync(kAllLanes, onward, step));
    lineage |= __shfl_sync(kAllLanes, lineage, ancestor);
    ancestor = __shfl_sync(kAllLanes, ancestor, ancestor);
  }
  const Place after = __shfl_down_sync(kAllLanes, static_cast<Place>(onward >> 32), 1);
  if (!exists) return;
  reinterpret_cast<uint4*>(entries)[place] = {parent, lineage, up_to,
                                              lane + 1 < kWarp ? after : kNoPlace};
  if (lane == 0) least_of_block[place / kWarp] = onward;
}

struct Widen {
  const Lineal* row;
  std::size_t half;
  std::size_t blocks;
  __device__ Lineal operator()(std::size_t i) const {
    return smaller(row[i], row[smaller(i + half, blocks - 1)]);
  }
};

struct DepthOf {
  const TreeNode* nodes;
  __device__ std::uint32_t operator()(std::size_t place) const { return nodes[place].depth; }
};

}  // namespace

DeviceLca lca_index(Gpu& gpu, const DeviceBuffer<TreeNode>& nodes) {
  static_assert(sizeof(LcaEntry) == sizeof(uint4));
  const std::size_t blocks = divide_up(nodes.size(), kLcaBlock);
  DeviceLca index;
  index.entries = {gpu, nodes.size()};
  index.table = {gpu, blocks * (highest_bit(blocks) + 1)};
  Lineal* row = index.table.data();
  launch<index_blocks>(gpu, divide_up(nodes.size(), kBlockThreads), kBlockThreads, kIndexing,
                       nodes.data(), nodes.size(), index.entries.data(), row);
  for (std::size_t half = 1; 2 * half <= blocks; half *= 2, row += blocks)
    tabulate(gpu, row + blocks, blocks, Widen{row, half, blocks}, kIndexing);
  return index;
}

Indices depths_of(Gpu& gpu, const DeviceBuffer<TreeNode>& nodes) {
  return tabulated<std::uint32_t>(gpu, nodes.size(), DepthOf{nodes.data()}, kIndexing);
}

}  // namespace lgrass::detail
