#pragma once

#include "host/contest/tree/spanning_forest.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

/// Kruskal's algorithm over edges that arrive in the order of step 3, from whichever sort.
class Kruskal {
 public:
  Kruskal(const Team& team, const GraphData& graph, std::size_t tree_edges)
      : team_(team), ends_(graph.ends.data()), tree_edges_(tree_edges), sets_(graph.nodes) {
    forest_.edges.reserve(tree_edges);
    forest_.contains = team.filled<std::uint8_t>(graph.edges(), 0);
  }

  bool is_complete() const { return forest_.edges.size() == tree_edges_; }
  const DisjointSets& components() const { return sets_; }

  void offer(EdgeId edge) {
    poll_hooks_at(++offers_);
    if (!sets_.unite(ends_[edge].u, ends_[edge].v)) return;
    forest_.edges.push_back(edge);
    forest_.contains[edge] = 1;
  }

  void offer(Span<const EdgeId> edges) {
    constexpr std::size_t kLookAhead = 16;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (i + kLookAhead < edges.size()) __builtin_prefetch(ends_ + edges[i + kLookAhead]);
      offer(edges[i]);
    }
  }

  SpanningForest finish() {
    forest_.list_in_edge_order(team_);
    return std::move(forest_);
  }

 private:
  const Team& team_;
  const Ends* ends_;
  std::size_t tree_edges_;
  std::size_t offers_ = 0;
  DisjointSets sets_;
  SpanningForest forest_;
};

}  // namespace lgrass::detail
