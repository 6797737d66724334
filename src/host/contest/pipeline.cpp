#include "host/contest/pipeline.hpp"

#include "host/contest/budget.hpp"
#include "host/contest/rank/overflow.hpp"
#include "host/contest/search/roots.hpp"
#include "host/runtime/stopwatch.hpp"

namespace lgrass::detail {
namespace {

// A tree that so few threads could share is rooted sooner by one, while another sorts its edges.
constexpr std::size_t kMostPartsOfSmallTree = 3;
constexpr std::size_t kMostNodesOfSmallTree = 1 << 14;

bool is_small_tree(const Team& team, std::size_t nodes) {
  return team.size() > 1 && nodes <= kMostNodesOfSmallTree &&
         team.parts_for(nodes) <= kMostPartsOfSmallTree;
}

struct IndexedForest {
  IndexedForest(const Context& context, const GraphData& graph, Span<const NodeId> roots,
                const SpanningForest& spanning)
      : forest(root_forest(context, graph, roots, spanning.in_edge_order)), lca(context, forest) {}

  RootedForest forest;
  LcaIndex lca;
};

IndexedForest root_while_ordering(const Context& context, const GraphData& graph,
                                  Span<const NodeId> roots, Stages& stages,
                                  SpanningForest& spanning) {
  const Team alone = Team::for_work(1, 0);
  std::optional<IndexedForest> rooted;
  context.team.for_parts(2, [&](std::size_t part) {
    if (part == 0)
      return void(
          rooted.emplace(Context{alone, context.arena, context.simd}, graph, roots, spanning));
    Arena own;
    stages.order_tree({alone, own, context.simd}, spanning);
  });
  return std::move(*rooted);
}

}  // namespace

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
  const Budget budget = budget_for(options, graph.edges(), tree_edges, result.notes);
  const bool orders_later =
      spanning.edges.empty() && budget.edges > 0 && is_small_tree(context.team, graph.nodes);
  if (!orders_later) stages.order_tree(context, spanning);
  times.mst = watch.lap();

  if (budget.edges > 0) {
    const auto [forest, lca] = orders_later
                                   ? root_while_ordering(context, graph, roots, stages, spanning)
                                   : IndexedForest(context, graph, roots, spanning);
    spanning.in_edge_order = {};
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
