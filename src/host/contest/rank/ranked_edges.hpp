// Step 5's result: the off-tree edges by rank, handed out a batch at a time, since recovery
// usually stops after a few percent of them.
#pragma once

#include "host/contest/tree/formulas.hpp"
#include "host/contest/tree/rooted_forest.hpp"
#include "host/graph/graph_data.hpp"
#include "host/sort/keyed_edge.hpp"

namespace lgrass::detail {

/// An off-tree edge in the tree's numbering, with u < v.
struct alignas(16) Candidate {
  EdgeId edge;
  Place u;
  Place v;
  Place lca;

  /// Neither end is an ancestor of the other.
  bool is_crossing() const { return u != lca; }
};

class CoveredPairs;

class RankedEdges {
 public:
  virtual ~RankedEdges() = default;
  /// Fills `out` with the next edges by rank. The caller never asks for more than are left.
  virtual void take(Span<Candidate> out) = 0;

  struct Thinned {
    Array<Candidate> edges;
    /// How many there were with those that are left out.
    std::size_t ranks;
  };
  /// About `wanted` of the next edges, less some that are covered. `recovered` are all that the
  /// pass has recovered. Gives nothing, and takes nothing, where that would not pay.
  virtual std::optional<Thinned> take_thinned(Span<const Candidate> /*recovered*/,
                                              std::size_t /*wanted*/) {
    return std::nullopt;
  }
  /// The same, less those that `pairs` has.
  virtual std::optional<Thinned> take_uncovered(const CoveredPairs& /*pairs*/,
                                                std::size_t /*wanted*/) {
    return std::nullopt;
  }
};

/// Plain pointers to all that a score needs, for the host or the device.
struct ScoreView {
  const Ends* ends;
  const double* weights;
  const Place* place_of;
  const double* resistance;

  LGRASS_HOST_DEVICE Candidate candidate(EdgeId edge, Place lca) const {
    const Ends own = ends[edge];
    const Place a = place_of[own.u];
    const Place b = place_of[own.v];
    return {edge, smaller(a, b), larger(a, b), lca};
  }

  LGRASS_HOST_DEVICE double value(const Candidate& edge) const {
    return score(weights[edge.edge], resistance[edge.u], resistance[edge.v], resistance[edge.lca]);
  }

  /// Ascending keys are descending scores. find_lca(u, v) takes places.
  template <class FindLca>
  LGRASS_HOST_DEVICE KeyedEdge keyed(EdgeId edge, const FindLca& find_lca) const {
    Candidate placed = candidate(edge, kTop);
    placed.lca = find_lca(placed.u, placed.v);
    return {descending_key(value(placed)), edge, placed.lca};
  }
};

inline ScoreView score_view(const GraphData& graph, const RootedForest& forest) {
  return {graph.ends.data(), graph.weights.data(), forest.place_of.data(),
          forest.resistance.data()};
}

/// For edges that are already sorted, and have their LCAs.
template <class Item>
void to_candidates(const Team& team, const ScoreView& scores, const Item* sorted,
                   Span<Candidate> out) {
  constexpr std::size_t kLookAhead = 16;
  const auto convert = [&](Range range) {
    for (std::size_t i = range.begin; i < range.end; ++i) {
      if (i + kLookAhead < range.end) __builtin_prefetch(scores.ends + sorted[i + kLookAhead].edge);
      out[i] = scores.candidate(sorted[i].edge, sorted[i].lca);
    }
  };
  team.for_ranges(out.size(), convert, Team::kGrain / 2);
}

/// Off-tree edges that were all scored and sorted at once.
class SortedRanking final : public RankedEdges {
 public:
  SortedRanking(const Team& team, const ScoreView& scores, Array<KeyedEdge> sorted)
      : team_(team), scores_(scores), sorted_(std::move(sorted)) {}

  void take(Span<Candidate> out) override {
    to_candidates(team_, scores_, sorted_.data() + taken_, out);
    taken_ += out.size();
  }

 private:
  const Team& team_;
  ScoreView scores_;
  Array<KeyedEdge> sorted_;
  std::size_t taken_ = 0;
};

}  // namespace lgrass::detail
