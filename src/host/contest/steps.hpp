// What every algorithm and backend does around its stages: the clock, the checks for overflow, and
// overlapping two steps on a small tree.
#pragma once

#include "host/contest/algorithms/stages.hpp"
#include "host/contest/recover/recover.hpp"
#include "host/runtime/stopwatch.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// To be called in this order. What it is given outlives it.
class Steps {
 public:
  Steps(const Team& team, const GraphData& graph, Stages& stages, RecoveryPlan plan,
        StageTimes& times)
      : team_(team), graph_(graph), stages_(stages), plan_(plan), times_(times) {}

  Array<NodeId> search_from_roots();
  void compute_effectiveness();
  SpanningForest most_effective_forest(Span<const NodeId> roots);
  IndexedForest root(SpanningForest& spanning, Span<const NodeId> roots);
  std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                  const IndexedForest& tree);
  std::vector<EdgeId> recover(const IndexedForest& tree, RankedEdges& ranked, Budget budget);
  /// Takes the edges out of the forest.
  std::vector<EdgeId> in_kruskal_order(SpanningForest& spanning);

 private:
  IndexedForest root_while_ordering(SpanningForest& spanning, Span<const NodeId> roots);

  const Team& team_;
  const GraphData& graph_;
  Stages& stages_;
  RecoveryPlan plan_;
  StageTimes& times_;
  Stopwatch watch_;
  std::size_t tree_edges_ = 0;
  bool order_is_due_ = false;
};

}  // namespace lgrass::detail
