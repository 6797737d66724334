// Ranks only as many edges as recovery asks for.
//
// A sample of exact ranks gives a threshold that about the wanted number of edges reach. One pass
// selects those, and only they are sorted. The pass skips the LCA of an edge whose bound
// w * (R[u] + R[v]) falls short, and leaves a 32-bit ceiling on each edge's score, which is all
// that later passes read of most edges. Where most edges are covered, those selected are thinned
// first.
#pragma once

#include "host/contest/rank/rank_samples.hpp"
#include "host/contest/rank/thinning.hpp"

namespace lgrass::detail {

class LazyRanking final : public RankedEdges {
 public:
  /// `in_tree` is by EdgeId, and `off_tree` counts its zeros.
  LazyRanking(const Team& team, const ScoreView& scores, const CoverTree& tree,
              const OrderView& effectiveness, Span<const std::uint8_t> in_tree,
              std::size_t off_tree);

  void take(Span<Candidate> out) override;
  std::optional<Thinned> take_thinned(Span<const Candidate> recovered, std::size_t wanted) override;
  std::optional<Thinned> take_uncovered(const CoveredPairs& pairs, std::size_t wanted) override;

 private:
  void start(std::size_t wanted);
  bool are_most_wide(Rank threshold) const;
  void set_bounds();
  /// Of the edges that are left, in edge order.
  Array<ScoredEdge> select_up_to(Rank threshold);
  /// The same without those that are covered, which it adds to `dropped`.
  Array<ScoredEdge> select_uncovered(Rank threshold, const CoveredPairs& pairs,
                                     std::size_t& dropped);
  /// Puts the rest of the last batch before the edges.
  void add_waiting(Array<ScoredEdge>& edges);
  Thinned in_rank_order(Span<ScoredEdge> edges, std::size_t ranks);
  ScoredEdge* select(Span<const EdgeId> edges, Rank threshold, ScoredEdge* out) const;
  void sort(Span<ScoredEdge> edges) const;
  void hand_out(const ScoredEdge* sorted, Span<Candidate> out) const;

  const Team& team_;
  ScoreView scores_;
  CoverTree tree_;
  OrderView effectiveness_;
  Span<const std::uint8_t> in_tree_;
  std::size_t off_tree_;
  RankSamples samples_;
  Array<std::uint32_t> ceilings_;
  bool ceilings_are_exact_ = false;
  /// As on meshes.
  bool lcas_lie_deep_ = false;
  bool balls_are_wide_ = false;
  Array<ScoredEdge> batch_;
  std::size_t taken_from_batch_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace lgrass::detail
