#include "host/spectral/quality.hpp"

#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/contest/tree/effectiveness.hpp"
#include "host/contest/tree/kruskal.hpp"
#include "host/contest/tree/lca_index.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/sort/digit_sort.hpp"
#include "host/spectral/spectrum.hpp"

namespace lgrass::detail {
namespace {

// The forest is chosen by the graph's effectiveness, so for the contest rule it is the rule's own.
double tree_stretch(const Team& team, const GraphData& graph, const GraphData& sparsifier,
                    Span<const EdgeId> in_graph) {
  Arena arena;
  const Context context{team, arena};
  BreadthFirstSearch search(context, graph, BreadthFirstSearch::Steps::either_direction);
  const Buffer<NodeId> roots = search_from_roots(context, graph, search);
  const Effectiveness effectiveness(context, graph, search.hops());
  const Buffer<KeyedEdge> order = context.buffer<KeyedEdge>(in_graph.size());
  for (EdgeId edge = 0; edge < order.size(); ++edge)
    order[edge] = {effectiveness.view().key(in_graph[edge]), edge, 0};
  digit_sort<KeyedEdge>(team, order, context.buffer<KeyedEdge>(order.size()).data());
  Kruskal kruskal(context, sparsifier, graph.nodes - roots.size());
  for (const KeyedEdge& item : order) kruskal.offer(item.edge);

  const RootedForest forest =
      root_forest(context, sparsifier, roots, kruskal.finish().in_edge_order);
  const LcaIndex lca(context, forest);
  return sum_of(team, graph.edges(),
                [scores = score_view(graph, forest), find = lca.view()](std::size_t edge) {
                  Candidate placed = scores.candidate(static_cast<EdgeId>(edge), kTop);
                  placed.lca = find(placed.u, placed.v);
                  return scores.value(placed);
                });
}

}  // namespace

EdgeId edge_in(const Graph& graph, NodeId u, NodeId v, Ends blamed) {
  const std::optional<EdgeId> id = graph.find_edge(u, v);
  if (!id) throw EdgeError(blamed.u, blamed.v, "is in the sparsifier, but not in the graph");
  return *id;
}

Quality measure_quality(const Graph& graph, const Graph& sparsifier,
                        const QualityOptions& options) {
  if (sparsifier.node_count() != graph.node_count()) {
    throw InputError("the sparsifier has " + std::to_string(sparsifier.node_count()) +
                     " nodes, and the graph " + std::to_string(graph.node_count()));
  }
  require_memory(40 * graph.edge_count() + 300 * graph.node_count(), "measuring quality");
  const Team team = Team::for_work(options.threads, graph.edge_count());
  std::vector<EdgeId> in_graph;
  for (const Ends ends : sparsifier.data().ends)
    in_graph.push_back(edge_in(graph, ends.u, ends.v, ends));

  Quality quality;
  quality.edges = graph.edge_count();
  quality.kept_edges = sparsifier.edge_count();
  quality.components = graph.count_components();
  quality.components_preserved = sparsifier.count_components() == quality.components;
  const Factor factor(graph.node_count(), edges_of(sparsifier), {},
                      FactorPolicy::exact(graph.edge_count()));
  quality.factor_nonzeros = factor.nonzeros();
  if (!quality.components_preserved) return quality;

  const Laplacian laplacian(graph, {});
  const Spectrum spectrum =
      estimate_spectrum(team, laplacian, Components(laplacian), factor, options.seed);
  quality.condition = spectrum.condition;
  quality.iterations = spectrum.iterations;
  quality.tree_stretch =
      graph.edge_count() == 0 ? 0 : tree_stretch(team, graph.data(), sparsifier.data(), in_graph);
  return quality;
}

}  // namespace lgrass::detail
