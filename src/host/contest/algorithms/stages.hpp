#pragma once

#include <memory>

#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/tree/lca_index.hpp"
#include "host/contest/tree/spanning_forest.hpp"

namespace lgrass::detail {

/// Steps 1 to 5 of one run: what an algorithm or a backend plugs
/// into the pipeline, which calls these in order. What they are given outlives them.
class Stages {
 public:
  virtual ~Stages() = default;

  /// Called again, for the other components, if the first root does not reach every node. Returns
  /// how many nodes have been reached in all.
  virtual std::size_t search_from(Span<const NodeId> roots) = 0;
  /// By node, with kUnreached where no search has been.
  virtual Span<const std::uint32_t> hops() = 0;
  virtual void compute_effectiveness() = 0;
  /// It may leave `edges` empty, for order_tree() to fill.
  virtual SpanningForest most_effective_forest(std::size_t tree_edges) = 0;
  /// Only the result needs Kruskal's order, so this may run beside the rooting.
  virtual void order_tree(const Team& /*team*/, SpanningForest& /*spanning*/) {}
  /// Unless the graph may overflow, a backend may leave out what marking does not read: `place_of`,
  /// `resistance`, and the spanning forest's `contains`.
  virtual IndexedForest root(const Team& team, const GraphData& graph, Span<const NodeId> roots,
                             const SpanningForest& spanning) {
    return indexed(team, root_forest(team, graph, roots, spanning.in_edge_order));
  }
  /// For an algorithm that finds every LCA before any resistance.
  virtual void find_lcas(const SpanningForest& /*spanning*/, const RootedForest& /*forest*/) {}
  virtual std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                          const RootedForest& forest,
                                                          const LcaIndex& lca) = 0;
};

}  // namespace lgrass::detail
