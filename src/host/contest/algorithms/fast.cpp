// The fast path: a search in either direction, a forest without a full sort, and lazy ranking.
#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/algorithms/host_stages.hpp"
#include "host/contest/rank/lazy_ranking.hpp"
#include "host/contest/tree/boruvka.hpp"

namespace lgrass::detail {
namespace {

class FastStages final : public HostStages {
 public:
  FastStages(const Team& team, const GraphData& graph)
      : HostStages(team, graph, BreadthFirstSearch::Steps::either_direction) {}

  void compute_effectiveness() override {
    HostStages::compute_effectiveness();
    order_ = EffectivenessOrder(team(), graph(), effectiveness());
  }

  SpanningForest most_effective_forest(std::size_t /*tree_edges*/) override {
    return boruvka_forest(team(), graph(), order_.view());
  }

  void order_tree(const Team& team, SpanningForest& spanning) override {
    spanning.edges = in_kruskal_order(team, spanning.in_edge_order, order_.view());
  }

  std::unique_ptr<RankedEdges> rank_by_resistance(const SpanningForest& spanning,
                                                  const RootedForest& forest,
                                                  const LcaIndex& lca) override {
    return std::make_unique<LazyRanking>(
        team(), score_view(graph(), forest), CoverTree{forest, lca.view()}, order_.view(),
        spanning.contains, graph().edges() - spanning.edges.size());
  }

 private:
  EffectivenessOrder order_;
};

}  // namespace

std::unique_ptr<Stages> fast_stages(const Team& team, const GraphData& graph) {
  return std::make_unique<FastStages>(team, graph);
}

}  // namespace lgrass::detail
