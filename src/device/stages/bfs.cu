// Level-synchronous search from all the roots at once.
//
// A block takes a tile of the frontier and scans its degrees, so that its threads share the tile's
// arcs evenly. Nodes are claimed by compare-and-set, and a second scan gives the winners their
// places in the queue. One block runs levels of few arcs back to back inside one kernel. The whole
// grid runs any other, and then its hubs, cut into pieces. The host queues rounds of these, and
// looks only now and then.
//
// Blocks share nothing within a kernel but atomics, and threads of a block meet only at
// __syncthreads(), which orders their global accesses too. So no fence or warp-level assumption is
// needed.
#include <cub/block/block_scan.cuh>

#include "device/runtime/launch.cuh"
#include "device/stages/bfs.hpp"
#include "host/contest/search/roots.hpp"

namespace lgrass::detail {
namespace {

constexpr unsigned kTile = 128;
constexpr std::uint32_t kMostThinNodes = 4 * kTile;
// One block follows so many in about the time that two more launches take.
constexpr std::uint32_t kMostThinArcs = 16 * kTile;
// A few milliseconds. A display's watchdog ends a launch that takes seconds, and its context too.
constexpr std::uint32_t kMostThinLevels = 256;
constexpr std::uint32_t kHubDegree = 2 * kTile;
constexpr std::uint32_t kPieceArcs = 8 * kTile;
constexpr unsigned kBlocksPerMultiprocessor = 8;
constexpr unsigned kFirstRounds = 4;
constexpr unsigned kMostRounds = 256;
constexpr std::uint32_t kLevelsBetweenWaits = 8192;
constexpr const char* kSearching = "searching";

struct SearchView {
  const std::uint32_t* offsets;
  const NodeId* neighbours;
  std::uint32_t* hops;
  NodeId* queue;
  HubPiece* pieces;
  SearchState* state;
  /// In a dense graph most arcs lead to nodes that are reached, and a load is cheaper than an
  /// atomic.
  bool looks_first;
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

// These are called by the whole block. They end at a barrier, so the shared memory is free again.

// A thread that has no arc passes null.
__device__ void follow_arc(const SearchView& view, const NodeId* arc, std::uint32_t level,
                           TileMemory& tile) {
  const NodeId neighbour = arc != nullptr ? *arc : 0;
  // A stale read can only say "unreached", which the compare-and-set then settles.
  const std::uint32_t claimed =
      arc != nullptr && (!view.looks_first || __ldcg(view.hops + neighbour) == kUnreached) &&
      atomicCAS(view.hops + neighbour, kUnreached, level + 1) == kUnreached;
  std::uint32_t place = 0;
  std::uint32_t found = 0;
  BlockScan(tile.scan).ExclusiveSum(claimed, place, found);
  if (threadIdx.x == 0 && found > 0) tile.queue_slot = atomicAdd(&view.state->reached, found);
  __syncthreads();
  if (claimed != 0) view.queue[tile.queue_slot + place] = neighbour;
  __syncthreads();
}

// Returns how many arcs the tile has.
template <bool kListsHubs>
__device__ std::uint32_t load_tile(const SearchView& view, std::uint32_t begin, std::uint32_t end,
                                   TileMemory& tile) {
  std::uint32_t degree = 0;
  if (begin + threadIdx.x < end) {
    const NodeId node = view.queue[begin + threadIdx.x];
    const std::uint32_t first = tile.first_arc[threadIdx.x] = view.offsets[node];
    degree = view.offsets[node + 1] - first;
    if (kListsHubs && degree > kHubDegree) {
      HubPiece* piece = view.pieces + atomicAdd(&view.state->pieces, (degree - 1) / kPieceArcs + 1);
      for (std::uint32_t done = 0; done < degree; done += kPieceArcs)
        *piece++ = {first + done, first + smaller(done + kPieceArcs, degree)};
      degree = 0;
    }
  }
  std::uint32_t arcs = 0;
  BlockScan(tile.scan).ExclusiveSum(degree, tile.arcs_before[threadIdx.x], arcs);
  __syncthreads();
  return arcs;
}

__device__ void expand_tile(const SearchView& view, std::uint32_t arcs, std::uint32_t level,
                            TileMemory& tile) {
  for (std::uint32_t base = 0; base < arcs; base += kTile) {
    const std::uint32_t arc = base + threadIdx.x;
    const NodeId* neighbour = nullptr;
    if (arc < arcs) {
      const unsigned owner = owner_of(tile, arc);
      neighbour = view.neighbours + tile.first_arc[owner] + (arc - tile.arcs_before[owner]);
    }
    follow_arc(view, neighbour, level, tile);
  }
}

// Leaves to the grid whatever is left of the first level that has too many arcs, or that comes
// after the most that one launch may take.
__global__ void __launch_bounds__(kTile) search_thin_levels(SearchView view) {
  __shared__ TileMemory tile;
  __shared__ std::uint32_t reached;
  Frontier now = view.state->frontier;
  std::uint32_t queued = view.state->reached;
  __syncthreads();  // Every thread has the state before any changes it.
  if (now.is_wide != 0) now = {now.end, queued, now.level + 1, 0};
  const std::uint32_t last_level = now.level + kMostThinLevels;
  while (now.begin < now.end && now.end - now.begin <= kMostThinNodes && now.level < last_level) {
    for (std::uint32_t allowed = kMostThinArcs; now.begin < now.end; now.begin += kTile) {
      const std::uint32_t arcs = load_tile<false>(view, now.begin, now.end, tile);
      if (arcs > allowed) break;
      allowed -= arcs;
      expand_tile(view, arcs, now.level, tile);
    }
    if (threadIdx.x == 0) reached = atomicAdd(&view.state->reached, 0);
    __syncthreads();  // The next write to `reached` comes after a barrier in load_tile().
    queued = reached;
    if (now.begin < now.end) break;
    now = {now.end, queued, now.level + 1, 0};
  }
  now.is_wide = now.begin < now.end;
  if (threadIdx.x == 0) *view.state = {now, queued, 0};
}

// Most blocks have no work on most levels, so they find that out with one load.
__global__ void __launch_bounds__(kTile) search_wide_level(SearchView view) {
  __shared__ TileMemory tile;
  __shared__ Frontier frontier;
  if (threadIdx.x == 0) frontier = view.state->frontier;
  __syncthreads();
  for (std::uint32_t begin = frontier.begin + blockIdx.x * kTile; begin < frontier.end;
       begin += gridDim.x * kTile) {
    expand_tile(view, load_tile<true>(view, begin, frontier.end, tile), frontier.level, tile);
  }
}

__global__ void __launch_bounds__(kTile) search_hubs(SearchView view) {
  __shared__ TileMemory tile;
  __shared__ std::uint32_t pieces;
  if (threadIdx.x == 0) pieces = view.state->pieces;
  __syncthreads();
  for (std::uint32_t i = blockIdx.x; i < pieces; i += gridDim.x) {
    const HubPiece piece = view.pieces[i];
    const std::uint32_t level = view.state->frontier.level;
    for (std::uint32_t base = piece.begin; base < piece.end; base += kTile) {
      const std::uint32_t arc = base + threadIdx.x;
      follow_arc(view, arc < piece.end ? view.neighbours + arc : nullptr, level, tile);
    }
  }
}

struct PlantRoots {
  SearchView view;
  const NodeId* roots;
  SearchState start;

  __device__ void operator()(std::size_t i) const {
    view.hops[roots[i]] = 0;
    view.queue[start.frontier.begin + i] = roots[i];
    if (i == 0) *view.state = start;
  }
};

}  // namespace

DeviceSearch::DeviceSearch(Bus& bus, const GraphData& graph)
    : bus_(bus),
      offsets_(bus.upload(Span<const std::uint32_t>(graph.offsets))),
      neighbours_(bus.upload(Span<const NodeId>(graph.neighbours))),
      hops_(filled<std::uint32_t>(bus.gpu(), graph.nodes, 0xff)),
      queue_(bus.gpu(), graph.nodes),
      pieces_(bus.gpu(), graph.max_degree > kHubDegree ? 2 * graph.edges() / kHubDegree : 0),
      state_(bus.gpu(), 1) {
  static_assert(kUnreached == 0xffffffff && kPieceArcs >= 2 * kHubDegree);
}

void DeviceSearch::enqueue_levels(unsigned rounds) {
  Gpu& gpu = bus_.gpu();
  const SearchView view{offsets_.data(),
                        neighbours_.data(),
                        hops_.data(),
                        queue_.data(),
                        pieces_.data(),
                        state_.data(),
                        neighbours_.size() > 6 * hops_.size()};
  const std::size_t most_blocks = gpu.multiprocessors() * kBlocksPerMultiprocessor;
  for (unsigned round = 0; round < rounds; ++round) {
    launch<search_thin_levels>(gpu, 1, kTile, kSearching, view);
    launch<search_wide_level>(gpu, smaller(divide_up(hops_.size(), kTile), most_blocks), kTile,
                              kSearching, view);
    launch<search_hubs>(gpu, smaller(pieces_.size(), most_blocks), kTile, kSearching, view);
  }
}

std::size_t DeviceSearch::search_from(Span<const NodeId> roots, FunctionRef<void()> meanwhile) {
  const DeviceBuffer<NodeId> planted = bus_.upload(roots);
  const auto end = static_cast<std::uint32_t>(reached_ + roots.size());
  const SearchView view{nullptr, nullptr,       hops_.data(), queue_.data(),
                        nullptr, state_.data(), false};
  launch_for_each(bus_.gpu(), roots.size(),
                  PlantRoots{view, planted.data(), {{reached_, end, 0, 0}, end, 0}}, kSearching);
  enqueue_levels(kFirstRounds);
  meanwhile();
  std::uint32_t level = 0;
  for (unsigned rounds = kFirstRounds;; enqueue_levels(rounds)) {
    const SearchState state = bus_.fetch(state_.data());
    reached_ = state.reached;
    // The hooks are polled between launches, so the rounds that are queued at once must stay short.
    const std::uint32_t levels = state.frontier.level - std::exchange(level, state.frontier.level);
    rounds =
        levels > kLevelsBetweenWaits ? larger(rounds / 2, 1U) : smaller(2 * rounds, kMostRounds);
    if (state.frontier.is_wide == 0 || reached_ == hops_.size()) return reached_;
  }
}

}  // namespace lgrass::detail
