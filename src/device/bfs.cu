// Level-synchronous search from all the roots at once.
//
// A block takes a tile of the frontier and scans its degrees, so that its threads share the tile's
// arcs evenly, a hub's included. Nodes are claimed by compare-and-set, and a second scan gives the
// winners their places in the queue. One block runs thin levels back to back inside one kernel; the
// whole grid runs a wide one. The host queues pairs of the two, and looks only now and then.
//
// Blocks share nothing within a kernel but atomics, and threads of a block meet only at
// __syncthreads(), so no fence or warp-level assumption is needed.
#include <cub/block/block_scan.cuh>

#include "device/bfs.hpp"
#include "device/launch.cuh"
#include "host/contest/search/roots.hpp"

namespace lgrass::detail {
namespace {

constexpr unsigned kTile = 128;
constexpr std::uint32_t kMostThinNodes = 4 * kTile;
constexpr unsigned kBlocksPerMultiprocessor = 8;
constexpr unsigned kFirstRounds = 4;
constexpr unsigned kMostRounds = 256;
constexpr const char* kSearching = "searching";

struct SearchView {
  const std::uint32_t* offsets;
  const NodeId* neighbours;
  std::uint32_t* hops;
  NodeId* queue;
  SearchState* state;
};

using BlockScan = cub::BlockScan<std::uint32_t, kTile, cub::BLOCK_SCAN_WARP_SCANS>;

struct TileMemory {
  BlockScan::TempStorage scan;
  std::uint32_t arcs_before[kTile];
  std::uint32_t first_arc[kTile];
  std::uint32_t queue_slot;
};

// The last of the tile's nodes whose arcs start at or before `arc`.
__device__ unsigned owner_of(const TileMemory& tile, std::uint32_t arc) {
  unsigned owner = 0;
  for (unsigned step = kTile / 2; step > 0; step /= 2) {
    if (tile.arcs_before[owner + step] <= arc) owner += step;
  }
  return owner;
}

// Called by the whole block. Ends at a barrier, so the shared memory is free again.
__device__ void expand_tile(const SearchView& view, std::uint32_t begin, std::uint32_t end,
                            std::uint32_t level, TileMemory& tile) {
  std::uint32_t degree = 0;
  if (begin + threadIdx.x < end) {
    const NodeId node = view.queue[begin + threadIdx.x];
    tile.first_arc[threadIdx.x] = view.offsets[node];
    degree = view.offsets[node + 1] - view.offsets[node];
  }
  std::uint32_t arcs = 0;
  BlockScan(tile.scan).ExclusiveSum(degree, tile.arcs_before[threadIdx.x], arcs);
  __syncthreads();

  for (std::uint32_t base = 0; base < arcs; base += kTile) {
    const std::uint32_t arc = base + threadIdx.x;
    NodeId neighbour = 0;
    std::uint32_t claimed = 0;
    if (arc < arcs) {
      const unsigned owner = owner_of(tile, arc);
      neighbour = view.neighbours[tile.first_arc[owner] + (arc - tile.arcs_before[owner])];
      // A stale read can only say "unreached", which the compare-and-set then settles.
      claimed = __ldcg(view.hops + neighbour) == kUnreached &&
                atomicCAS(view.hops + neighbour, kUnreached, level + 1) == kUnreached;
    }
    std::uint32_t place = 0;
    std::uint32_t found = 0;
    BlockScan(tile.scan).ExclusiveSum(claimed, place, found);
    if (threadIdx.x == 0 && found > 0) tile.queue_slot = atomicAdd(&view.state->reached, found);
    __syncthreads();
    if (claimed != 0) view.queue[tile.queue_slot + place] = neighbour;
    __syncthreads();
  }
}

__global__ void __launch_bounds__(kTile) search_thin_levels(SearchView view) {
  __shared__ TileMemory tile;
  __shared__ std::uint32_t reached;
  SearchState state = *view.state;
  __syncthreads();  // Every thread has the state before any changes it.
  if (state.is_wide != 0) state = {state.end, state.reached, state.reached, state.level + 1, 0};
  while (state.begin < state.end && state.end - state.begin <= kMostThinNodes) {
    for (std::uint32_t begin = state.begin; begin < state.end; begin += kTile) {
      expand_tile(view, begin, state.end, state.level, tile);
    }
    if (threadIdx.x == 0) reached = atomicAdd(&view.state->reached, 0);
    __syncthreads();  // The next write to `reached` comes after a barrier in expand_tile().
    state = {state.end, reached, reached, state.level + 1, 0};
  }
  state.is_wide = state.begin < state.end;
  if (threadIdx.x == 0) *view.state = state;
}

__global__ void __launch_bounds__(kTile) search_wide_level(SearchView view) {
  __shared__ TileMemory tile;
  const std::uint32_t end = view.state->end;
  const std::uint32_t level = view.state->level;
  for (std::uint32_t begin = view.state->begin + blockIdx.x * kTile; begin < end;
       begin += gridDim.x * kTile) {
    expand_tile(view, begin, end, level, tile);
  }
}

struct PlantRoots {
  SearchView view;
  const NodeId* roots;
  SearchState start;

  __device__ void operator()(std::size_t i) const {
    view.hops[roots[i]] = 0;
    view.queue[start.begin + i] = roots[i];
    if (i == 0) *view.state = start;
  }
};

struct CollectTerms {
  const std::uint32_t* offsets;
  const std::uint32_t* hops;
  NodeTerms* terms;

  __device__ void operator()(std::size_t node) const {
    terms[node] = {hops[node], offsets[node + 1] - offsets[node]};
  }
};

}  // namespace

DeviceSearch::DeviceSearch(Bus& bus, const GraphData& graph)
    : bus_(bus),
      offsets_(bus.upload(Span<const std::uint32_t>(graph.offsets))),
      neighbours_(bus.upload(Span<const NodeId>(graph.neighbours))),
      hops_(bus.gpu(), graph.nodes),
      queue_(bus.gpu(), graph.nodes),
      state_(bus.gpu(), 1) {
  static_assert(kUnreached == 0xffffffff);
  check(
      cudaMemsetAsync(hops_.data(), 0xff, graph.nodes * sizeof(std::uint32_t), bus.gpu().kernels()),
      kSearching);
}

void DeviceSearch::enqueue_levels(unsigned rounds) {
  const Gpu& gpu = bus_.gpu();
  const SearchView view{offsets_.data(), neighbours_.data(), hops_.data(), queue_.data(),
                        state_.data()};
  const auto blocks = static_cast<unsigned>(smaller<std::size_t>(
      divide_up(hops_.size(), kTile), gpu.multiprocessors() * kBlocksPerMultiprocessor));
  for (unsigned round = 0; round < rounds; ++round) {
    search_thin_levels<<<1, kTile, 0, gpu.kernels()>>>(view);
    check(cudaGetLastError(), kSearching);
    search_wide_level<<<blocks, kTile, 0, gpu.kernels()>>>(view);
    check(cudaGetLastError(), kSearching);
  }
}

std::size_t DeviceSearch::search_from(Span<const NodeId> roots, FunctionRef<void()> meanwhile) {
  const DeviceBuffer<NodeId> planted = bus_.upload(roots);
  const auto end = static_cast<std::uint32_t>(reached_ + roots.size());
  const SearchView view{nullptr, nullptr, hops_.data(), queue_.data(), state_.data()};
  launch_for_each(bus_.gpu(), roots.size(),
                  PlantRoots{view, planted.data(), {reached_, end, end, 0, 0}}, kSearching);
  for (unsigned rounds = kFirstRounds;; rounds = smaller(2 * rounds, kMostRounds)) {
    enqueue_levels(rounds);
    if (rounds == kFirstRounds) meanwhile();
    const SearchState state = bus_.fetch(state_.data());
    reached_ = state.reached;
    if (state.is_wide == 0 || reached_ == hops_.size()) return reached_;
  }
}

DeviceBuffer<NodeTerms> DeviceSearch::node_terms() const {
  DeviceBuffer<NodeTerms> terms(bus_.gpu(), hops_.size());
  launch_for_each(bus_.gpu(), terms.size(),
                  CollectTerms{offsets_.data(), hops_.data(), terms.data()}, kSearching);
  return terms;
}

}  // namespace lgrass::detail
