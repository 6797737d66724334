#pragma once

#include <optional>

#include "host/contest/algorithms/stages.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/contest/tree/effectiveness.hpp"
#include "host/contest/tree/kruskal.hpp"

namespace lgrass::detail {

/// Step 2, which the four algorithms share on the CPU.
class HostStages : public Stages {
 public:
  HostStages(const Team& team, const GraphData& graph,
             BreadthFirstSearch::Steps steps = BreadthFirstSearch::Steps::top_down)
      : team_(team), graph_(graph), search_(std::in_place, team, graph, steps) {}

  std::size_t search_from(Span<const NodeId> roots) final { return search_->search_from(roots); }
  Span<const std::uint32_t> hops() final { return search_->hops(); }

  void compute_effectiveness() override {
    effectiveness_ = Effectiveness(team_, graph_, search_->hops());
    search_.reset();
  }

 protected:
  const Team& team() const { return team_; }
  const GraphData& graph() const { return graph_; }
  const EffectivenessView& effectiveness() const { return effectiveness_.view(); }

 private:
  const Team& team_;
  const GraphData& graph_;
  std::optional<BreadthFirstSearch> search_;
  Effectiveness effectiveness_;
};

/// The one-thread programs: a list of all the edges is sorted, Kruskal takes the tree out of it,
/// and the rest is scored and sorted again.
class ListStages : public HostStages {
 public:
  using HostStages::HostStages;

  void compute_effectiveness() final {
    HostStages::compute_effectiveness();
    edges_ = keyed_edges(team(), effectiveness(), graph().edges());
  }

  SpanningForest most_effective_forest(std::size_t tree_edges) final {
    sort(edges_);
    Kruskal kruskal(team(), graph(), tree_edges);
    for (const KeyedEdge* edge = edges_.begin(); !kruskal.is_complete(); ++edge) {
      kruskal.offer(edge->edge);
    }
    SpanningForest forest = kruskal.finish();
    const KeyedEdge* end = std::remove_if(edges_.begin(), edges_.end(), [&](const KeyedEdge& edge) {
      return forest.contains[edge.edge] != 0;
    });
    edges_.shrink(static_cast<std::size_t>(end - edges_.begin()));
    return forest;
  }

  std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                  const RootedForest& forest,
                                                  const LcaIndex& lca) final {
    set_scores(spanning, forest, lca);
    sort(edges_);
    return std::make_unique<SortedRanking>(team(), score_view(graph(), forest), std::move(edges_));
  }

 protected:
  Span<KeyedEdge> off_tree_edges() { return edges_; }

 private:
  /// Stable, and ascending by key.
  virtual void sort(Span<KeyedEdge> edges) = 0;
  /// Leaves each off-tree edge with its score's key and its LCA.
  virtual void set_scores(const SpanningForest& spanning, const RootedForest& forest,
                          const LcaIndex& lca) = 0;

  Array<KeyedEdge> edges_;
};

}  // namespace lgrass::detail
