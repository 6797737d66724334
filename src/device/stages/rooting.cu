// An Euler tour of the forest under a virtual top, as on the host.
//
// Tour edge i has the arcs 2i, from u to v, and 2i + 1 back. The arcs that leave a node make a
// ring, and the tour follows an arc with the one after its twin. One arc in each group of kGroup is
// a splitter: threads walk from each to the next, and pointer doubling ranks the splitters. Places,
// depths and subtree sizes then follow from a scan of the steps that lead down.
#include "device/primitives/thrust.cuh"
#include "device/stages/kernels.hpp"
#include "host/contest/tree/euler_tour.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kRooting = "rooting the forest";
constexpr std::uint32_t kNone = ~std::uint32_t{0};
// With a node's number under it: the arc that closes that node's ring.
constexpr std::uint32_t kClosesRing = std::uint32_t{1} << 31;
static_assert(2 * kMaxNodes < kClosesRing);
constexpr std::uint32_t kGroup = 32;

struct TourView {
  const NodeId* roots;
  std::uint32_t root_count;
  const EdgeId* tree_edges;
  const Ends* ends;

  /// For the edge to a root, u is kNone.
  __device__ Ends ends_of(std::size_t i) const {
    return i < root_count ? Ends{kNone, roots[i]} : ends[tree_edges[i - root_count]];
  }
};

// Each exchange gives back the arc before it, whichever thread's that was, so any order of them
// makes one ring. No thread reads through what it gets until the next kernel.
struct JoinRings {
  TourView tour;
  std::uint32_t* last_arc;
  uint2* successors;

  __device__ std::uint32_t join(NodeId node, std::uint32_t arc) const {
    const std::uint32_t before = atomicExch(last_arc + node, arc);
    return before != kNone ? before : kClosesRing | node;
  }

  __device__ void operator()(std::size_t i) const {
    const Ends ends = tour.ends_of(i);
    const auto arc = static_cast<std::uint32_t>(2 * i);
    successors[i] = {join(ends.v, arc + 1), ends.u != kNone           ? join(ends.u, arc)
                                            : i + 1 < tour.root_count ? arc + 2
                                                                      : 0};
  }
};

struct CloseRings {
  const std::uint32_t* last_arc;
  const std::uint32_t* successors;
  __device__ std::uint32_t operator()(std::size_t arc) const {
    const std::uint32_t next = successors[arc];
    return (next & kClosesRing) != 0 ? last_arc[next ^ kClosesRing] : next;
  }
};

// Hashed, so that no regular numbering of a tree keeps a long stretch of the tour clear of them.
// Group 0 has arc 0, where the tour starts.
__device__ std::uint32_t splitter_of(std::uint32_t group, std::uint32_t arcs) {
  std::uint32_t hash = group * 0x9e3779b1;
  hash = (hash ^ hash >> 15) * 0x85ebca6b;
  return smaller(group * kGroup + (hash >> 16) % kGroup, arcs - 1);
}

/// Of an arc: its splitter's group, and the steps from there.
struct alignas(8) Position {
  std::uint32_t group;
  std::uint32_t steps;
};

/// Gives the next splitter's group, or kNone at the tour's end, and the steps to there.
struct Walk {
  const std::uint32_t* successors;
  std::uint32_t arcs;
  Position* positions;

  __device__ Position operator()(std::size_t i) const {
    const auto group = static_cast<std::uint32_t>(i);
    std::uint32_t arc = splitter_of(group, arcs);
    std::uint32_t steps = 0;
    do {
      positions[arc] = {group, steps++};
      arc = successors[arc];
    } while (arc != splitter_of(arc / kGroup, arcs));
    return {arc != 0 ? arc / kGroup : kNone, steps};
  }
};

struct DoubleReach {
  const Position* ahead;
  __device__ Position operator()(std::size_t group) const {
    const Position own = ahead[group];
    if (own.group == kNone) return own;
    const Position next = ahead[own.group];
    return {next.group, own.steps + next.steps};
  }
};

struct TimeCrossings {
  const Position* positions;
  const Position* to_end;
  std::uint32_t arcs;
  std::uint32_t* leads_down;

  __device__ std::uint32_t time_of(std::size_t arc) const {
    const Position own = positions[arc];
    return arcs - to_end[own.group].steps + own.steps;
  }

  __device__ Crossings operator()(std::size_t i) const {
    const Crossings crossings{time_of(2 * i), time_of(2 * i + 1)};
    leads_down[smaller(crossings.forward, crossings.backward)] = 1;
    return crossings;
  }
};

struct PlaceChild {
  TourView tour;
  const Crossings* crossings;
  const std::uint32_t* steps_down;
  Place* place_of;

  __device__ Place operator()(std::size_t i) const {
    const auto [forward, backward] = crossings[i];
    const Ends ends = tour.ends_of(i);
    return place_of[forward < backward ? ends.v : ends.u] =
               steps_down[smaller(forward, backward)] + 1;
  }
};

struct DescribeChild {
  TourView tour;
  const Crossings* crossings;
  const Place* children;
  const Place* place_of;
  const double* weights;
  Place places;
  TreeNode* nodes;
  double* resistance;

  __device__ void operator()(std::size_t i) const {
    const auto [forward, backward] = crossings[i];
    const Ends ends = tour.ends_of(i);
    const bool is_root = i < tour.root_count;
    const Place place = children[i];
    const std::uint32_t down = smaller(forward, backward);
    nodes[place] = {is_root ? kTop : place_of[forward < backward ? ends.u : ends.v],
                    2 * place - down - 1, place + (larger(forward, backward) - down + 1) / 2};
    resistance[place] = is_root ? 0 : 1.0 / weights[tour.tree_edges[i - tour.root_count]];
    if (i > 0) return;
    nodes[kTop] = {kTop, 0, places};
    resistance[kTop] = 0;
  }
};

Indices successors_in(Gpu& gpu, const TourView& tour, std::size_t nodes) {
  const Indices last_arc = filled<std::uint32_t>(gpu, nodes, 0xff);
  Indices successors(gpu, 2 * nodes);
  launch_for_each(gpu, nodes,
                  JoinRings{tour, last_arc.data(), reinterpret_cast<uint2*>(successors.data())},
                  kRooting);
  tabulate(gpu, successors.data(), successors.size(),
           CloseRings{last_arc.data(), successors.data()}, kRooting);
  return successors;
}

DeviceBuffer<Crossings> crossings_of(Gpu& gpu, const Indices& successors,
                                     const Indices& leads_down) {
  const auto arcs = static_cast<std::uint32_t>(successors.size());
  const std::size_t groups = divide_up(arcs, kGroup);
  const DeviceBuffer<Position> positions(gpu, arcs);
  DeviceBuffer<Position> ahead =
      tabulated<Position>(gpu, groups, Walk{successors.data(), arcs, positions.data()}, kRooting);
  for (std::size_t reach = 1; reach < groups; reach *= 2)
    ahead = tabulated<Position>(gpu, groups, DoubleReach{ahead.data()}, kRooting);
  return tabulated<Crossings>(
      gpu, arcs / 2, TimeCrossings{positions.data(), ahead.data(), arcs, leads_down.data()},
      kRooting);
}

}  // namespace

DeviceTree root_forest(Gpu& gpu, const Ends* ends, const double* weights, const Indices& roots,
                       const Indices& tree_edges) {
  const std::size_t nodes = roots.size() + tree_edges.size();
  const TourView tour{roots.data(), static_cast<std::uint32_t>(roots.size()), tree_edges.data(),
                      ends};
  const Indices steps_down = filled<std::uint32_t>(gpu, 2 * nodes, 0);
  const DeviceBuffer<Crossings> crossings =
      crossings_of(gpu, successors_in(gpu, tour, nodes), steps_down);
  exclusive_sum(gpu, steps_down);

  DeviceTree tree;
  tree.place_of = {gpu, nodes};
  tree.nodes = {gpu, nodes + 1};
  tree.resistance = {gpu, nodes + 1};
  const Indices children = tabulated<Place>(
      gpu, nodes, PlaceChild{tour, crossings.data(), steps_down.data(), tree.place_of.data()},
      kRooting);
  launch_for_each(
      gpu, nodes,
      DescribeChild{tour, crossings.data(), children.data(), tree.place_of.data(), weights,
                    static_cast<Place>(nodes + 1), tree.nodes.data(), tree.resistance.data()},
      kRooting);
  return tree;
}

}  // namespace lgrass::detail
