#include "host/pipeline.hpp"

#include "host/budget.hpp"
#include "host/rank/overflow.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/search/roots.hpp"

namespace lgrass::detail {
Result run_pipeline(const Context& context, const GraphData& graph, const Options& options,
                    Stages& stages, RecoveryPlan plan) {
  Result result;
  result.components = graph.nodes;
  if (graph.edges() == 0) return result;
  StageTimes& times = result.time_ms;
  Stopwatch watch;

  const Buffer<NodeId> roots = search_from_roots(context, graph, stages);
  if (may_overflow(graph)) check_effectiveness(context, graph, stages.hops());
  stages.compute_effectiveness();
  result.components = roots.size();
  times.eff = watch.lap();

  const std::size_t tree_edges = graph.nodes - roots.size();
  SpanningForest spanning = stages.most_effective_forest(tree_edges);
  times.mst = watch.lap();

  const Budget budget = budget_for(options, graph.edges(), tree_edges, result.notes);
  if (budget.edges > 0) {
    const RootedForest forest = root_forest(context, graph, roots, spanning.in_edge_order);
    spanning.in_edge_order = {};
    const LcaIndex lca(context, forest);
    stages.find_lcas(spanning, forest);
    times.lca = watch.lap();

    if (may_overflow(graph)) check_scores(graph, forest, lca.view(), spanning.contains);
    const std::unique_ptr<RankedEdges> ranked = stages.rank_by_resistance(spanning, forest, lca);
    times.res = watch.lap();

    Recovery recovery =
        recover(context, {forest, lca.view()}, *ranked, graph.edges() - tree_edges, budget, plan);
    result.recovered_edges = std::move(recovery.edges);
    times.res += recovery.ranking_ms;
    times.mark = watch.lap() - recovery.ranking_ms;
  }
  result.tree_edges = std::move(spanning.edges);
  return result;
}

}  // namespace lgrass::detail
