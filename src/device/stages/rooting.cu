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
constexpr std::uint32_t kGroup = 128;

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

/// Of an arc: its splitter's group, and the steps from there. Until the walk, `group` is the next
/// arc.
struct alignas(8) Position {
  std::uint32_t group;
  std::uint32_t steps;
};

struct CloseRings {
  const std::uint32_t* last_arc;
  const std::uint32_t* successors;
  __device__ Position operator()(std::size_t arc) const {
    const std::uint32_t next = successors[arc];
    return {(next & kClosesRing) != 0 ? last_arc[next ^ kClosesRing] : next, 0};
  }
};

// Hashed, so that no regular numbering of a tree keeps a long stretch of the tour clear of them.
// Group 0 has arc 0, where the tour starts.
__device__ std::uint32_t splitter_of(std::uint32_t group, std::uint32_t arcs) {
  std::uint32_t hash = group * 0x9e3779b1;
  hash = (hash ^ hash >> 15) * 0x85ebca6b;
  return smaller(group * kGroup + (hash >> 16) % kGroup, arcs - 1);
}

/// Gives the next splitter's group, or kNone at the tour's end, and the steps to there. An arc is
/// one thread's alone: the exchange is only to read and write it in one trip to memory.
struct Walk {
  Position* positions;
  std::uint32_t arcs;

  __device__ Position operator()(std::size_t i) const {
    const auto group = static_cast<std::uint32_t>(i);
    auto* const cells = reinterpret_cast<unsigned long long*>(positions);
    std::uint32_t arc = splitter_of(group, arcs);
    std::uint32_t steps = 0;
    do {
      arc =
          static_cast<std::uint32_t>(atomicExch(cells + arc, std::uint64_t{steps++} << 32 | group));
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

  __device__ Crossings operator()(std::size_t i) const {
    const uint4 both = reinterpret_cast<const uint4*>(positions)[i];
    const Crossings crossings{arcs - to_end[both.x].steps + both.y,
                              arcs - to_end[both.z].steps + both.w};
    leads_down[smaller(crossings.forward, crossings.backward)] = 1;
    return crossings;
  }
};

struct alignas(8) Child {
  Place place;
  NodeId parent;
};

struct PlaceChild {
  TourView tour;
  const Crossings* crossings;
  const std::uint32_t* steps_down;
  Place* place_of;

  __device__ Child operator()(std::size_t i) const {
    const auto [forward, backward] = crossings[i];
    const Ends ends = tour.ends_of(i);
    const Place place = steps_down[smaller(forward, backward)] + 1;
    place_of[forward < backward ? ends.v : ends.u] = place;
    return {place, forward < backward ? ends.u : ends.v};
  }
};

struct DescribeChild {
  TourView tour;
  const Crossings* crossings;
  const Child* children;
  const Place* place_of;
  const double* weights;
  Place places;
  /// A TreeNode and a spare word, so that one store scatters it.
  uint4* nodes;
  double* resistance;

  __device__ void operator()(std::size_t i) const {
    const auto [forward, backward] = crossings[i];
    const bool is_root = i < tour.root_count;
    const auto [place, parent] = children[i];
    const std::uint32_t down = smaller(forward, backward);
    nodes[place] = {is_root ? kTop : place_of[parent], 2 * place - down - 1,
                    place + (larger(forward, backward) - down + 1) / 2, 0};
    resistance[place] = is_root ? 0 : 1.0 / weights[tour.tree_edges[i - tour.root_count]];
    if (i > 0) return;
    nodes[kTop] = {kTop, 0, places, 0};
    resistance[kTop] = 0;
  }
};

struct DropSpareWords {
  static_assert(sizeof(TreeNode) == 3 * sizeof(std::uint32_t));
  const std::uint32_t* words;
  __device__ std::uint32_t operator()(std::size_t i) const { return words[i + i / 3]; }
};

DeviceBuffer<Position> successors_in(Gpu& gpu, const TourView& tour, std::size_t nodes) {
  const Indices last_arc = filled<std::uint32_t>(gpu, nodes, 0xff);
  const Indices successors(gpu, 2 * nodes);
  launch_for_each(gpu, nodes,
                  JoinRings{tour, last_arc.data(), reinterpret_cast<uint2*>(successors.data())},
                  kRooting);
  return tabulated<Position>(gpu, successors.size(), CloseRings{last_arc.data(), successors.data()},
                             kRooting);
}

DeviceBuffer<Crossings> crossings_of(Gpu& gpu, const DeviceBuffer<Position>& positions,
                                     const Indices& leads_down) {
  const auto arcs = static_cast<std::uint32_t>(positions.size());
  const std::size_t groups = divide_up(arcs, kGroup);
  DeviceBuffer<Position> ahead =
      tabulated<Position>(gpu, groups, Walk{positions.data(), arcs}, kRooting);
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
  const DeviceBuffer<uint4> padded(gpu, nodes + 1);
  tree.resistance = {gpu, nodes + 1};
  const DeviceBuffer<Child> children = tabulated<Child>(
      gpu, nodes, PlaceChild{tour, crossings.data(), steps_down.data(), tree.place_of.data()},
      kRooting);
  launch_for_each(
      gpu, nodes,
      DescribeChild{tour, crossings.data(), children.data(), tree.place_of.data(), weights,
                    static_cast<Place>(nodes + 1), padded.data(), tree.resistance.data()},
      kRooting);
  tree.nodes = {gpu, nodes + 1};
  tabulate(gpu, reinterpret_cast<std::uint32_t*>(tree.nodes.data()), 3 * (nodes + 1),
           DropSpareWords{reinterpret_cast<const std::uint32_t*>(padded.data())}, kRooting);
  return tree;
}

}  // namespace lgrass::detail
