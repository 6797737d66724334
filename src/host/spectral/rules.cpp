#include "host/spectral/rules.hpp"

#include "host/contest/algorithms/algorithms.hpp"
#include "host/contest/budget.hpp"
#include "host/spectral/reweight.hpp"

namespace lgrass::detail {

Result apply_rule(const Context& context, const Graph& graph, const Options& options,
                  ContestRule contest, std::size_t refining_rounds) {
  if (options.rule == Rule::reweighted) return reweight(context.team, graph, options);
  const PoolScope pool;
  reserve_scratch(graph.data(), options.algorithm);
  if (options.rule != Rule::refined) return contest(context, graph.data(), options);

  // The refined rule starts from the contest rule's forest.
  Options forest_only = options;
  forest_only.keep.reset();
  forest_only.extra_edges = 0;
  Result result = contest(context, graph.data(), forest_only);
  const Budget budget =
      budget_for(options, graph.edge_count(), result.tree_edges.size(), result.notes);
  refine(context, graph, options, budget.edges, refining_rounds, result);
  return result;
}

}  // namespace lgrass::detail
