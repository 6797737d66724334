// Drops edges that are sure to be covered, by the argument of host/contest/rank/thinning.hpp.
//
// The edges are sorted by LCA, and a thread keeps one in its registers. It first asks the edges
// that have been recovered at its LCA. Then, if the LCA's edges all lie in its block, they elect
// their best, round after round.
#include <cstddef>

#include "device/primitives/search.cuh"
#include "device/primitives/select.cuh"
#include "device/primitives/thrust.cuh"
#include "device/stages/kernels.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kThinning = "thinning the edges";
// More of either would drop too few edges for their traffic.
constexpr unsigned kMostAsked = 8;
constexpr unsigned kMostRounds = 8;
constexpr std::uint32_t kNone = ~std::uint32_t{0};

/// With what a query across blocks needs of its LcaEntry, so that this is loaded once.
struct alignas(16) End {
  Place place;
  std::uint32_t depth;
  Place least_up_to;
  Place least_after;
};

struct Crossing {
  End u;
  End v;
};

struct TreeView {
  LcaView lca;
  const std::uint32_t* depths;

  __device__ End end(Place place) const {
    static_assert(offsetof(LcaEntry, least_up_to) == 8 && offsetof(LcaEntry, least_after) == 12);
    const uint2 least = *reinterpret_cast<const uint2*>(&lca.entries[place].least_up_to);
    return {place, depths[place], least.x, least.y};
  }

  __device__ std::uint32_t distance(End x, End y) const {
    const End a = x.place < y.place ? x : y;
    const End b = x.place < y.place ? y : x;
    const Place above =
        a.place / kLcaBlock == b.place / kLcaBlock
            ? lca(a.place, b.place)
            : lca.across_blocks(a.place, b.place, smaller(a.least_after, b.least_up_to));
    return a.depth + b.depth - 2 * depths[above];
  }
};

/// A crossing edge, as it asks those at its own LCA.
struct Asker {
  Crossing own;
  std::uint32_t lca_depth;

  __device__ std::uint32_t radius_of(const Crossing& cover) const {
    return smaller(cover.u.depth, cover.v.depth) - lca_depth;
  }

  // A ball stays in its branch, so the ends match in order.
  __device__ bool is_covered_by(const TreeView& tree, const Crossing& cover) const {
    const std::uint32_t radius = radius_of(cover);
    const auto is_level = [&](End a, End b) {
      return larger(a.depth, b.depth) - smaller(a.depth, b.depth) <= radius;
    };
    return is_level(own.u, cover.u) && is_level(own.v, cover.v) &&
           tree.distance(own.u, cover.u) <= radius && tree.distance(own.v, cover.v) <= radius;
  }
};

__device__ std::uint64_t cover_key(Place lca, Place u) { return std::uint64_t{lca} << 32 | u; }

struct KeyOfRecovered {
  const Candidate* recovered;
  __device__ std::uint64_t operator()(std::size_t i) const {
    const Candidate edge = recovered[i];
    return cover_key(edge.u != edge.lca ? edge.lca : kTop, edge.u);
  }
};

struct LcaOfEdge {
  const Place* lcas;
  const EdgeId* edges;
  __device__ Place operator()(std::size_t i) const { return lcas[edges[i]]; }
};

struct CoverOf {
  TreeView tree;
  const Candidate* recovered;
  const std::uint32_t* indices;
  __device__ Crossing operator()(std::size_t i) const {
    const Candidate edge = recovered[indices[i]];
    return {tree.end(edge.u), tree.end(edge.v)};
  }
};

struct ThinningView {
  TreeView tree;
  ScoreView scores;
  const std::uint32_t* ceilings;
  /// Ascending, and for each its recovered edge.
  const std::uint64_t* cover_keys;
  const Crossing* covers;
  std::uint32_t cover_count;
  /// Ascending, and for each its edge.
  const Place* lcas;
  const EdgeId* edges;
  std::size_t count;
  /// By EdgeId.
  std::uint8_t* stays;
};

/// No crossing edge that is recovered so far covers a free one.
enum class Answer { covered, free, unknown };

// Those that are nearest in preorder are likeliest to cover it, so it goes outward from its place.
__device__ Answer ask_recovered(const ThinningView& view, Place lca, const Asker& asker) {
  const std::uint64_t key = cover_key(lca, asker.own.u.place);
  std::uint32_t above = count_below(view.cover_keys, view.cover_count, key);
  std::uint32_t below = above - 1;
  const auto gap_to = [&](std::uint32_t i) {
    if (i >= view.cover_count) return kNone;
    const std::uint64_t other = view.cover_keys[i];
    return other >> 32 != lca
               ? kNone
               : static_cast<std::uint32_t>(larger(key, other) - smaller(key, other));
  };
  for (unsigned asked = 0;; ++asked) {
    const std::uint32_t down = gap_to(below);
    const std::uint32_t up = gap_to(above);
    if (down == kNone && up == kNone) return Answer::free;
    if (asked == kMostAsked) return Answer::unknown;
    const Crossing nearest = view.covers[down < up ? below-- : above++];
    if (asker.is_covered_by(view.tree, nearest)) return Answer::covered;
  }
}

// Threads share only the block's own arrays. Every thread reaches every barrier, since all get the
// same answer from the vote, and a barrier stands between each write and its reads, and between
// those reads and the next round's writes. Only the first to count itself writes the leader.
__global__ void __launch_bounds__(kBlockThreads) thin_by_lca(ThinningView view) {
  __shared__ Place lcas[kBlockThreads];
  __shared__ std::uint32_t least_ceiling[kBlockThreads];
  __shared__ std::uint32_t at_least[kBlockThreads];
  __shared__ Crossing leaders[kBlockThreads];
  const std::size_t begin = std::size_t{blockIdx.x} * kBlockThreads;
  const std::size_t end = begin + kBlockThreads;
  const std::size_t own = begin + threadIdx.x;
  const Place lca = lcas[threadIdx.x] = own < view.count ? view.lcas[own] : kNone;
  __syncthreads();
  const unsigned slot = count_below(lcas, kBlockThreads, lca);

  Answer answer = Answer::unknown;
  EdgeId edge = 0;
  std::uint32_t ceiling = 0;
  Asker asker{};
  if (own < view.count) {
    edge = view.edges[own];
    if (const Candidate ends = view.scores.candidate(edge, lca); ends.u != lca) {
      asker = {{view.tree.end(ends.u), view.tree.end(ends.v)}, view.tree.depths[lca]};
      answer = ask_recovered(view, lca, asker);
    }
    const bool is_cut =
        (begin > 0 && view.lcas[begin - 1] == lca) || (end < view.count && view.lcas[end] == lca);
    if (answer == Answer::free && is_cut) answer = Answer::unknown;
    if (answer == Answer::free) ceiling = view.ceilings[edge];
  }

  for (unsigned round = 0; round < kMostRounds && __syncthreads_or(answer == Answer::free);
       ++round) {
    least_ceiling[threadIdx.x] = kNone;
    at_least[threadIdx.x] = 0;
    __syncthreads();
    if (answer == Answer::free) atomicMin(least_ceiling + slot, ceiling);
    __syncthreads();
    const bool leads = answer == Answer::free && ceiling == least_ceiling[slot];
    if (leads && atomicAdd(at_least + slot, 1) == 0) leaders[slot] = asker.own;
    __syncthreads();
    if (answer != Answer::free) continue;
    // Of ceilings that tie, any may be the best.
    if (leads || at_least[slot] > 1 || asker.radius_of(leaders[slot]) == 1) {
      answer = Answer::unknown;
    } else if (asker.is_covered_by(view.tree, leaders[slot])) {
      answer = Answer::covered;
    }
  }
  if (answer == Answer::covered) view.stays[edge] = 0;
}

struct Stays {
  const std::uint8_t* by_edge;
  const EdgeId* edges;
  __device__ bool operator()(std::size_t i) const { return by_edge[edges[i]] != 0; }
};

}  // namespace

Indices thinned(Bus& bus, const ThinningInputs& in, Span<const Candidate> recovered,
                const Indices& edges) {
  if (edges.size() == 0) return {};
  Gpu& gpu = bus.gpu();
  const TreeView tree{in.ranking.lca, in.ranking.depths};
  const int place_bits = static_cast<int>(highest_bit(in.places)) + 1;
  const DeviceBuffer<Candidate> known = bus.upload(recovered);
  DeviceKeys by_key{
      tabulated<std::uint64_t>(gpu, known.size(), KeyOfRecovered{known.data()}, kThinning),
      counting_to(gpu, known.size())};
  sort_by_key(gpu, by_key, 0, 32 + place_bits);
  const auto covers = tabulated<Crossing>(
      gpu, known.size(), CoverOf{tree, known.data(), by_key.values.data()}, kThinning);
  DeviceItems<Place> by_lca{
      tabulated<Place>(gpu, edges.size(), LcaOfEdge{in.lcas, edges.data()}, kThinning),
      copy_of(gpu, edges)};
  sort_by_key(gpu, by_lca, 0, place_bits);
  const auto stays = filled<std::uint8_t>(gpu, in.edges, 1);
  launch<thin_by_lca>(
      gpu, divide_up(edges.size(), kBlockThreads), kBlockThreads, kThinning,
      ThinningView{tree, in.ranking.scores, in.ceilings, by_key.keys.data(), covers.data(),
                   static_cast<std::uint32_t>(covers.size()), by_lca.keys.data(),
                   by_lca.values.data(), edges.size(), stays.data()});
  return gathered(gpu, edges,
                  indices_where(bus, edges.size(), Stays{stays.data(), edges.data()}, kThinning));
}

}  // namespace lgrass::detail
