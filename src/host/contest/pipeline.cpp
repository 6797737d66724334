#include "host/contest/pipeline.hpp"

#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"
#include "host/contest/steps.hpp"

namespace lgrass::detail {

Result run_pipeline(const Team& team, const GraphData& graph, const Options& options,
                    Stages& stages) {
  Result result;
  result.components = graph.nodes;
  if (graph.edges() == 0) return result;
  Steps steps(team, graph, stages, parts_of(options.algorithm).recovery, result.time_ms);

  const Array<NodeId> roots = steps.search_from_roots();         // 1. Root
  steps.compute_effectiveness();                                 // 2. EFF
  SpanningForest spanning = steps.most_effective_forest(roots);  // 3. MST
  const Budget budget = budget_for(options, graph.edges(), graph.nodes - roots.size(), result);
  if (budget.edges > 0) {
    const IndexedForest tree = steps.root(spanning, roots);         // 4. LCA
    const auto ranked = steps.rank_by_resistance(spanning, tree);   // 5. RES
    result.recovered_edges = steps.recover(tree, *ranked, budget);  // 6. MARK
  }
  result.tree_edges = steps.in_kruskal_order(spanning);  // 7. Result
  result.components = roots.size();
  return result;
}

Result run_on_cpu(const Team& team, const GraphData& graph, const Options& options) {
  return run_pipeline(team, graph, options, *parts_of(options.algorithm).stages(team, graph));
}

}  // namespace lgrass::detail
