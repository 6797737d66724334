// Ranks only as many edges as recovery asks for.
//
// A sample of exact ranks gives a threshold that about the wanted number of edges reach. One pass
// selects those, and only they are sorted. The pass skips the LCA of an edge whose bound
// w * (R[u] + R[v]) falls short, and leaves a 32-bit ceiling on each edge's score, which is all
// that later passes read of most edges.
#pragma once

#include "host/contest/rank/rank_samples.hpp"
#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/tree/effectiveness_order.hpp"
#include "host/contest/tree/lca_index.hpp"

namespace lgrass::detail {

class LazyRanking final : public RankedEdges {
 public:
  /// `in_tree` is by EdgeId, and `off_tree` counts its zeros.
  LazyRanking(const Context& context, const ScoreView& scores, const LcaView& lca,
              const OrderView& effectiveness, Span<const std::uint8_t> in_tree, std::size_t nodes,
              std::size_t off_tree);

  void take(Span<Candidate> out) override;

 private:
  void draw_samples();
  void set_ceilings(Rank threshold);
  void select_batch(std::size_t wanted);
  KeyedEdge* select(Span<const EdgeId> edges, Rank threshold, KeyedEdge* out) const;

  const Context& context_;
  ScoreView scores_;
  LcaView lca_;
  OrderView effectiveness_;
  Span<const std::uint8_t> in_tree_;
  std::size_t nodes_;
  std::size_t off_tree_;
  RankSamples samples_;
  Buffer<std::uint32_t> ceilings_;
  Buffer<KeyedEdge> batch_;
  std::size_t taken_from_batch_ = 0;
};

}  // namespace lgrass::detail
