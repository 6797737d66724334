#include "host/spectral/stretch.hpp"

#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/contest/tree/effectiveness.hpp"
#include "host/contest/tree/kruskal.hpp"
#include "host/contest/tree/lca_index.hpp"
#include "host/linear/block.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {

double tree_stretch(const Team& team, const GraphData& graph, const GraphData& sparsifier,
                    Span<const EdgeId> in_graph) {
  BreadthFirstSearch search(team, graph, BreadthFirstSearch::Steps::either_direction);
  const Array<NodeId> roots = search_from_roots(team, graph, search);
  const Effectiveness effectiveness(team, graph, search.hops());
  const Array<KeyedEdge> order(in_graph.size());
  for (EdgeId edge = 0; edge < order.size(); ++edge)
    order[edge] = {effectiveness.view().key(in_graph[edge]), edge, 0};
  digit_sort<KeyedEdge>(team, order, Array<KeyedEdge>(order.size()).data());
  Kruskal kruskal(team, sparsifier, graph.nodes - roots.size());
  for (const KeyedEdge& item : order) kruskal.offer(item.edge);

  const RootedForest forest = root_forest(team, sparsifier, roots, kruskal.finish().in_edge_order);
  const LcaIndex lca(team, forest);
  return sum_of(team, graph.edges(),
                [scores = score_view(graph, forest), find = lca.view()](std::size_t edge) {
                  Candidate placed = scores.candidate(static_cast<EdgeId>(edge), kTop);
                  placed.lca = find(placed.u, placed.v);
                  return scores.value(placed);
                });
}

}  // namespace lgrass::detail
