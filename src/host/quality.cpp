// The entry points for measuring a sparsifier.
#include "lgrass/quality.hpp"

#include "host/graph/dominance.hpp"
#include "host/io/entries/label_index.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/comparison.hpp"
#include "host/spectral/stretch.hpp"

namespace lgrass {
namespace detail {
namespace {

// The graph's edge for each of the sparsifier's, whose nodes are node_of() in the graph.
template <class NodeOf>
std::vector<EdgeId> edges_in(const Graph& graph, const GraphData& sparsifier,
                             const NodeOf& node_of) {
  std::vector<EdgeId> edges;
  for (const auto [u, v] : sparsifier.ends) {
    const std::optional<EdgeId> id = graph.find_edge(node_of(u), node_of(v));
    if (!id) throw EdgeError(u, v, "is in the sparsifier, but not in the graph");
    edges.push_back(*id);
  }
  return edges;
}

Quality measure(const Graph& graph, const Graph& given, const QualityOptions& options) {
  if (given.node_count() != graph.node_count()) {
    throw InputError("the sparsifier has " + std::to_string(given.node_count()) +
                     " nodes, and the graph " + std::to_string(graph.node_count()));
  }
  require_memory(64 * graph.edge_count() + 300 * graph.node_count(), "measuring quality");
  const Team team = Team::for_work(options.threads, graph.edge_count());
  const std::vector<EdgeId> in_graph =
      edges_in(graph, given.data(), [](NodeId node) { return node; });
  const Graph sparsifier = given.summary().weighted ? given : graph.subgraph(in_graph);

  Quality quality;
  quality.edges = graph.edge_count();
  quality.kept_edges = sparsifier.edge_count();
  quality.components = graph.count_components();
  quality.components_preserved = sparsifier.count_components() == quality.components;
  compare_matrices(team, graph, sparsifier, in_graph, options.seed, quality);
  if (quality.components_preserved)
    quality.tree_stretch =
        graph.edge_count() == 0 ? 0 : tree_stretch(team, graph.data(), sparsifier.data(), in_graph);
  return quality;
}

// The sparsifier's matrix in the graph's numbering, where its edges are `in_graph`.
void renumber_matrix(const GraphData& sparsifier, Span<const NodeId> nodes,
                     const std::vector<EdgeId>& in_graph, GraphData& matched) {
  const MatrixData& own = *sparsifier.matrix;
  MatrixData& matrix = matched.matrix.emplace();
  matrix.precision = own.precision;
  matrix.asymmetry = own.asymmetry;
  matrix.denies_symmetry = own.denies_symmetry;
  matrix.diagonal.resize(matched.nodes);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (nodes[node] != kNoNode) matrix.diagonal[nodes[node]] = own.diagonal[node];
  }
  std::vector<EdgeId> sorted = in_graph;
  std::sort(sorted.begin(), sorted.end());
  for (const EdgeId edge : own.positive_entries)
    matrix.positive_entries.push_back(static_cast<EdgeId>(
        std::lower_bound(sorted.begin(), sorted.end(), in_graph[edge]) - sorted.begin()));
  std::sort(matrix.positive_entries.begin(), matrix.positive_entries.end());
  matched.summary.reading = Reading::matrix;
}

Graph match(const GraphFile& graph, const GraphFile& sparsifier) {
  const GraphData& given = sparsifier.graph.data();
  const LabelIndex index(graph);
  std::vector<NodeId> nodes(given.nodes);
  for (NodeId node = 0; node < nodes.size(); ++node)
    nodes[node] = index.find(sparsifier.labels[node]).value_or(kNoNode);
  const std::vector<EdgeId> in_graph =
      edges_in(graph.graph, given, [&](NodeId node) { return nodes[node]; });
  std::vector<Edge> edges = edges_of(graph.graph, in_graph);
  for (std::size_t edge = 0; given.summary.weighted && edge < edges.size(); ++edge)
    edges[edge].weight = given.weights[edge];
  Graph matched = Graph::from_edges(graph.graph.node_count(), edges);
  if (!has_own_diagonal(given) || matched.edge_count() != given.edges()) return matched;
  GraphData with_matrix = copy_of_edges(matched.data());
  renumber_matrix(given, nodes, in_graph, with_matrix);
  return finish_graph(Team::for_work(1, 0), std::move(with_matrix));
}

}  // namespace
}  // namespace detail

Quality quality(const Graph& graph, const Graph& sparsifier, const QualityOptions& options) {
  return detail::compute("measuring quality", options.hooks,
                         [&] { return detail::measure(graph, sparsifier, options); });
}

Graph match_sparsifier(const GraphFile& graph, const GraphFile& sparsifier) {
  try {
    return detail::match(graph, sparsifier);
  } catch (const EdgeError& error) {
    if (sparsifier.locate) throw sparsifier.locate(error);
    throw;
  }
}

}  // namespace lgrass
