// The entry points for measuring a sparsifier.
#include "host/spectral/quality.hpp"

#include "host/io/entries/label_index.hpp"
#include "host/linear/laplacian.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass {

Quality quality(const Graph& graph, const Graph& sparsifier, const QualityOptions& options) {
  return detail::report_exhaustion(
      "measuring quality", [&] { return detail::measure_quality(graph, sparsifier, options); });
}

Graph match_sparsifier(const GraphFile& graph, const GraphFile& sparsifier) {
  const detail::LabelIndex index(graph);
  std::vector<NodeId> nodes(sparsifier.graph.node_count());
  for (NodeId node = 0; node < nodes.size(); ++node)
    nodes[node] = index.find(sparsifier.labels[node]).value_or(~NodeId{0});
  std::vector<Edge> edges = detail::edges_of(sparsifier.graph);
  try {
    for (Edge& edge : edges) {
      const Edge own = graph.graph.edge(
          detail::edge_in(graph.graph, nodes[edge.u], nodes[edge.v], {edge.u, edge.v}));
      edge = {own.u, own.v, sparsifier.graph.summary().weighted ? edge.weight : own.weight};
    }
  } catch (const EdgeError& error) {
    if (sparsifier.locate) throw sparsifier.locate(error);
    throw;
  }
  return Graph::from_edges(graph.graph.node_count(), edges);
}

}  // namespace lgrass
