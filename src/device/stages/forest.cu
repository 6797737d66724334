// Boruvka's algorithm. Step 3's order is strict, so it has one best forest, which is Kruskal's.
//
// In a round, each edge between two components offers itself to both, and each component hooks on
// to the other end of its best offer. An offer is 32 bits of the key and the edge's id; only where
// those bits tie are the keys worked out again. The order is taken a stretch at a time, as in
// Filter-Kruskal, so most edges of a dense graph are dropped at their first look.
#include <cub/block/block_scan.cuh>

#include "device/primitives/order.cuh"
#include "device/stages/kernels.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kJoining = "finding the spanning forest";
// The type that CUDA's atomics take.
using Offer = unsigned long long;
constexpr Offer kNoOffer = ~Offer{0};
constexpr unsigned kHopsPerJump = 32;
constexpr unsigned kMostJumps = 7;

struct ByEffectiveness {
  EffectivenessView effectiveness;
  __device__ bool has(EdgeId /*edge*/) const { return true; }
  __device__ std::uint64_t key(EdgeId edge) const { return effectiveness.key(edge); }
  __device__ std::uint64_t tie_key(EdgeId /*edge*/) const { return 0; }
};

struct CeilingOf {
  EffectivenessView effectiveness;
  __device__ std::uint32_t operator()(std::size_t edge) const {
    return ceiling_of(effectiveness.key(edge));
  }
};

/// An edge between two components, as they were at the last look.
struct alignas(16) Link {
  NodeId a;
  NodeId b;
  Offer offer;
};

/// Of one round.
struct Counts {
  std::uint32_t links;
  std::uint32_t components;
  std::uint32_t joined;
  /// By jump: it left some node short of its root.
  std::uint32_t is_unfinished[kMostJumps];
};

struct ForestView {
  EffectivenessView effectiveness;
  /// By node. A component goes by the node that is its own parent.
  NodeId* parent;
  Offer* best;
  /// Those that have an offer. Null in the first round, when going through all the nodes in their
  /// order is cheaper.
  NodeId* components;
  Counts* counts;

  __device__ NodeId component(std::size_t i) const {
    return components != nullptr ? components[i] : static_cast<NodeId>(i);
  }
};

__device__ bool is_better(const ForestView& view, Offer a, Offer b) {
  if (a >> 32 != b >> 32) return a < b;
  const std::uint64_t key_a = view.effectiveness.key(static_cast<EdgeId>(a));
  const std::uint64_t key_b = view.effectiveness.key(static_cast<EdgeId>(b));
  return key_a != key_b ? key_a < key_b : a < b;
}

// atomicMin settles all but offers whose 32 bits tie, which it orders by id. A thread that meets
// such a tie offers the better of the two again, by compare-and-set, so the best of them is put
// back after every time that it is displaced. Only atomics write best[], so a stale read lets an
// offer through and no more. Nothing is published through it: a comparison reads only what earlier
// kernels wrote. Exactly one thread replaces kNoOffer, and it lists the component for the next
// kernel.
__device__ void make_offer(const ForestView& view, NodeId component, Offer offer, bool is_crowded) {
  Offer* const best = view.best + component;
  if (is_crowded && __ldcg(best) >> 32 < offer >> 32) return;
  const Offer before = atomicMin(best, offer);
  if (before == kNoOffer && view.components != nullptr)
    view.components[atomicAdd(&view.counts->components, 1)] = component;
  if (before >> 32 != offer >> 32) return;
  const Offer better = is_better(view, before, offer) ? before : offer;
  for (Offer seen = smaller(before, offer); is_better(view, better, seen);) {
    const Offer found = atomicCAS(best, seen, better);
    seen = found == seen ? better : found;
  }
}

struct FromStretch {
  const EdgeId* edges;
  const std::uint32_t* ceilings;
  const Ends* ends;
  __device__ Link operator()(std::size_t i) const {
    const EdgeId edge = edges[i];
    const Ends own = ends[edge];
    return {own.u, own.v, Offer{ceilings[edge]} << 32 | edge};
  }
};

struct FromLastRound {
  const Link* links;
  __device__ Link operator()(std::size_t i) const { return links[i]; }
};

// One thread reserves the block's places, and the barrier orders its write before the others'
// reads.
template <class Source>
__global__ void __launch_bounds__(kBlockThreads)
    offer_links(ForestView view, Source source, std::size_t count, bool has_hooks, bool is_crowded,
                Link* out) {
  using Scan = cub::BlockScan<std::uint32_t, kBlockThreads, cub::BLOCK_SCAN_WARP_SCANS>;
  __shared__ typename Scan::TempStorage scan;
  __shared__ std::uint32_t first_place;
  const std::size_t i = std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x;
  Link link{};
  if (i < count) link = source(i);
  if (i < count && has_hooks) link = {view.parent[link.a], view.parent[link.b], link.offer};
  const std::uint32_t is_kept = link.a != link.b;
  std::uint32_t place = 0;
  std::uint32_t kept = 0;
  Scan(scan).ExclusiveSum(is_kept, place, kept);
  if (threadIdx.x == 0 && kept > 0) first_place = atomicAdd(&view.counts->links, kept);
  __syncthreads();
  if (is_kept == 0) return;
  out[first_place + place] = link;
  make_offer(view, link.a, link.offer, is_crowded);
  make_offer(view, link.b, link.offer, is_crowded);
}

// Two components may choose one edge, and then the smaller stays. A strict order has no longer
// cycle.
struct ChooseParent {
  ForestView view;
  std::uint8_t* in_tree;

  // A node is at most one step further from its root for each round.
  __device__ NodeId root_of(NodeId node) const {
    for (NodeId above = view.parent[node]; above != node; above = view.parent[node]) node = above;
    return node;
  }

  __device__ NodeId operator()(std::size_t i) const {
    const NodeId own = view.component(i);
    const Offer offer = view.best[own];
    if (offer == kNoOffer) return own;
    const Ends ends = view.effectiveness.ends[static_cast<EdgeId>(offer)];
    NodeId other = view.components != nullptr ? root_of(ends.u) : ends.u;
    if (other == own) other = view.components != nullptr ? root_of(ends.v) : ends.v;
    if (own < other && view.best[other] == offer) return own;
    in_tree[static_cast<EdgeId>(offer)] = 1;
    atomicAdd(&view.counts->joined, 1);
    return other;
  }
};

struct Hook {
  ForestView view;
  const NodeId* parents;
  __device__ void operator()(std::size_t i) const {
    const NodeId own = view.component(i);
    view.parent[own] = parents[i];
    view.best[own] = kNoOffer;
  }
};

// Threads read parents while others move them up. Both accesses are volatile, so relaxed and whole,
// and the old value and the new are both ancestors. Even by the old ones alone, each jump
// multiplies a pointer's reach by kHopsPerJump. All that write the flag write 1, for the next
// kernel to read.
struct Jump {
  NodeId* parent;
  /// Null for every node.
  const NodeId* nodes;
  std::uint32_t* is_unfinished;
  unsigned number;

  __device__ void operator()(std::size_t i) const {
    if (number > 0 && is_unfinished[number - 1] == 0) return;
    volatile NodeId* const shared = parent;
    const NodeId own = nodes != nullptr ? nodes[i] : static_cast<NodeId>(i);
    const NodeId first = shared[own];
    NodeId root = first;
    unsigned hops = 0;
    for (NodeId above = 0; hops < kHopsPerJump && (above = shared[root]) != root; ++hops)
      root = above;
    if (root != first) shared[own] = root;
    if (hops == kHopsPerJump) atomicExch(is_unfinished + number, 1);
  }
};

struct IsSet {
  const std::uint8_t* flags;
  __device__ bool operator()(std::size_t i) const { return flags[i] != 0; }
};

struct KeyOf {
  EffectivenessView effectiveness;
  const EdgeId* edges;
  __device__ std::uint64_t operator()(std::size_t i) const { return effectiveness.key(edges[i]); }
};

class Boruvka {
 public:
  Boruvka(Bus& bus, const EffectivenessView& effectiveness, std::size_t nodes,
          std::uint8_t* in_tree)
      : bus_(bus),
        gpu_(bus.gpu()),
        in_tree_(in_tree),
        parent_(counting_to(gpu_, nodes)),
        best_(filled<Offer>(gpu_, nodes, 0xff)),
        components_(gpu_, nodes),
        counts_(filled<Counts>(gpu_, 1, 0)),
        view_{effectiveness, parent_.data(), best_.data(), nullptr, counts_.data()} {}

  std::size_t joined() const { return joined_; }

  void take(Indices stretch, const std::uint32_t* ceilings) {
    if (joined_ > 0) jump(nullptr, parent_.size());
    DeviceBuffer<Link> links =
        offer(FromStretch{stretch.data(), ceilings, view_.effectiveness.ends}, stretch.size(),
              joined_ > 0);
    stretch = {};
    while (links.size() > 0) {
      const Indices parents =
          tabulated<NodeId>(gpu_, offered_to_, ChooseParent{view_, in_tree_}, kJoining);
      launch_for_each(gpu_, offered_to_, Hook{view_, parents.data()}, kJoining);
      jump(std::exchange(view_.components, components_.data()), offered_to_);
      links = offer(FromLastRound{links.data()}, links.size(), true);
    }
  }

 private:
  template <class Source>
  DeviceBuffer<Link> offer(const Source& source, std::size_t count, bool has_hooks) {
    DeviceBuffer<Link> links(gpu_, count);
    // Atomics on one address queue up, so where many links share a component, they look first.
    const bool is_crowded = count > 8 * (offered_to_ > 0 ? offered_to_ : parent_.size() - joined_);
    launch<offer_links<Source>>(gpu_, divide_up(count, kBlockThreads), kBlockThreads, kJoining,
                                view_, source, count, has_hooks, is_crowded, links.data());
    const Counts counts = bus_.fetch(counts_.data());
    clear(gpu_, counts_, 0);
    links.truncate(counts.links);
    offered_to_ = view_.components != nullptr ? counts.components : parent_.size();
    joined_ += counts.joined;
    return links;
  }

  void jump(const NodeId* nodes, std::size_t count) {
    std::size_t reach = 1;
    for (unsigned number = 0; reach < count; ++number, reach *= kHopsPerJump)
      launch_for_each(gpu_, count,
                      Jump{parent_.data(), nodes, counts_.data()->is_unfinished, number}, kJoining);
  }

  Bus& bus_;
  Gpu& gpu_;
  std::uint8_t* in_tree_;
  Indices parent_;
  DeviceBuffer<Offer> best_;
  Indices components_;
  DeviceBuffer<Counts> counts_;
  ForestView view_;
  std::size_t offered_to_ = 0;
  std::size_t joined_ = 0;
};

}  // namespace

DeviceForest boruvka_forest(Bus& bus, const EffectivenessView& effectiveness, std::size_t nodes,
                            std::size_t edges, std::size_t tree_edges) {
  DeviceForest forest;
  forest.contains = filled<std::uint8_t>(bus.gpu(), edges, 0);
  {
    Stretches<ByEffectiveness> order(
        bus, {effectiveness},
        tabulated<std::uint32_t>(bus.gpu(), edges, CeilingOf{effectiveness}, kJoining), edges);
    Boruvka boruvka(bus, effectiveness, nodes, forest.contains.data());
    // The later stretches are only as short as the bound on memory needs.
    for (std::size_t wanted = 9 * nodes / 8; boruvka.joined() < tree_edges && !order.is_exhausted();
         wanted = edges / 3 + 2 * nodes)
      boruvka.take(order.next(wanted), order.ceilings());
  }
  forest.in_edge_order = indices_where(bus, edges, IsSet{forest.contains.data()}, kJoining);
  if (forest.in_edge_order.size() != tree_edges)
    throw DeviceError("the GPU's edges do not span the graph");
  return forest;
}

Indices in_kruskal_order(Bus& bus, const EffectivenessView& effectiveness, const Indices& edges) {
  DeviceKeys items;
  items.keys = tabulated<std::uint64_t>(bus.gpu(), edges.size(), KeyOf{effectiveness, edges.data()},
                                        kJoining);
  items.values = copy_of(bus.gpu(), edges);
  return sorted_values(bus, std::move(items), nullptr);
}

}  // namespace lgrass::detail
