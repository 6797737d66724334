#include "host/contest/steps.hpp"

#include "host/contest/rank/overflow.hpp"
#include "host/contest/search/roots.hpp"

namespace lgrass::detail {
namespace {

// A tree that so few threads could share is rooted sooner by one, while another sorts its edges.
constexpr std::size_t kMostPartsOfSmallTree = 2;
constexpr std::size_t kMostNodesOfSmallTree = 1 << 14;

bool is_small_tree(const Team& team, std::size_t nodes) {
  return team.size() > 1 && nodes <= kMostNodesOfSmallTree &&
         team.parts_for(nodes) <= kMostPartsOfSmallTree;
}

}  // namespace

Array<NodeId> Steps::search_from_roots() {
  return detail::search_from_roots(team_, graph_, stages_);
}

void Steps::compute_effectiveness() {
  if (may_overflow(graph_)) check_effectiveness(team_, graph_, stages_.hops());
  stages_.compute_effectiveness();
  times_.eff = watch_.lap();
}

SpanningForest Steps::most_effective_forest(Span<const NodeId> roots) {
  tree_edges_ = graph_.nodes - roots.size();
  SpanningForest spanning = stages_.most_effective_forest(tree_edges_);
  order_is_due_ = spanning.edges.empty() && is_small_tree(team_, graph_.nodes);
  if (!order_is_due_) stages_.order_tree(team_, spanning);
  times_.mst = watch_.lap();
  return spanning;
}

IndexedForest Steps::root(SpanningForest& spanning, Span<const NodeId> roots) {
  IndexedForest tree = std::exchange(order_is_due_, false)
                           ? root_while_ordering(spanning, roots)
                           : stages_.root(team_, graph_, roots, spanning);
  spanning.in_edge_order = {};
  stages_.find_lcas(spanning, tree.forest);
  times_.lca = watch_.lap();
  return tree;
}

IndexedForest Steps::root_while_ordering(SpanningForest& spanning, Span<const NodeId> roots) {
  const Team alone = Team::for_work(1, 0);
  std::optional<IndexedForest> rooted;
  team_.for_parts(2, [&](std::size_t part) {
    if (part == 0) {
      rooted = stages_.root(alone, graph_, roots, spanning);
    } else {
      stages_.order_tree(alone, spanning);
    }
  });
  return std::move(*rooted);
}

std::unique_ptr<RankedEdges> Steps::rank_by_resistance(const SpanningForest& spanning,
                                                       const IndexedForest& tree) {
  if (may_overflow(graph_)) check_scores(graph_, tree.forest, tree.lca.view(), spanning.contains);
  std::unique_ptr<RankedEdges> ranked = stages_.rank_by_resistance(spanning, tree.forest, tree.lca);
  times_.res = watch_.lap();
  return ranked;
}

std::vector<EdgeId> Steps::recover(const IndexedForest& tree, RankedEdges& ranked, Budget budget) {
  Recovery recovery = detail::recover(team_, {tree.forest, tree.lca.view()}, ranked,
                                      graph_.edges() - tree_edges_, budget, plan_);
  times_.res += recovery.ranking_ms;
  times_.mark = watch_.lap() - recovery.ranking_ms;
  return std::move(recovery.edges);
}

std::vector<EdgeId> Steps::in_kruskal_order(SpanningForest& spanning) {
  if (std::exchange(order_is_due_, false)) {
    stages_.order_tree(team_, spanning);
    times_.mst += watch_.lap();
  }
  return std::move(spanning.edges);
}

}  // namespace lgrass::detail
