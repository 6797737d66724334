#include "host/linear/laplacian.hpp"

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

Laplacian::Laplacian(std::size_t nodes, Span<const Edge> edges, std::vector<double> diagonal_excess)
    : excess(std::move(diagonal_excess)),
      offsets(nodes + 2),
      neighbours(2 * edges.size()),
      weights(2 * edges.size()) {
  excess.resize(nodes);
  for (const Edge& edge : edges) {
    ++offsets[edge.u + 2];
    ++offsets[edge.v + 2];
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  for (const Edge& edge : edges) {
    const std::uint32_t at_u = offsets[edge.u + 1]++;
    const std::uint32_t at_v = offsets[edge.v + 1]++;
    neighbours[at_u] = edge.v;
    neighbours[at_v] = edge.u;
    weights[at_u] = weights[at_v] = edge.weight;
  }
  offsets.pop_back();
}

Laplacian::Laplacian(const Graph& graph, std::vector<double> diagonal_excess)
    : Laplacian(graph.node_count(), edges_of(graph), std::move(diagonal_excess)) {}

std::vector<Edge> edges_of(const Graph& graph) {
  const GraphData& data = graph.data();
  std::vector<Edge> edges(data.edges());
  for (std::size_t id = 0; id < edges.size(); ++id)
    edges[id] = {data.ends[id].u, data.ends[id].v, data.weights[id]};
  return edges;
}

std::vector<Edge> edges_of(const Graph& graph, Span<const EdgeId> ids) {
  std::vector<Edge> edges(ids.size());
  std::transform(ids.begin(), ids.end(), edges.begin(), [&](EdgeId id) { return graph.edge(id); });
  return edges;
}

Components::Components(const Laplacian& matrix, bool is_double_cover)
    : component_(matrix.size(), ~std::uint32_t{0}), is_double_cover_(is_double_cover) {
  std::vector<NodeId> queue;
  for (NodeId start = 0; start < matrix.size(); ++start) {
    if (component_[start] < count()) continue;
    const auto id = static_cast<std::uint32_t>(count());
    bool singular = true;
    component_[start] = id;
    queue.assign(1, start);
    for (std::size_t next = 0, level_end = 0; next < queue.size(); ++next) {
      if (next == level_end) {
        level_end = queue.size();
        widest_level_ = std::max(widest_level_, level_end - next);
      }
      const NodeId node = queue[next];
      singular &= matrix.excess[node] == 0;
      for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc) {
        if (std::exchange(component_[matrix.neighbours[arc]], id) != id)
          queue.push_back(matrix.neighbours[arc]);
      }
    }
    sizes_.push_back(static_cast<std::uint32_t>(queue.size()));
    singular_.push_back(singular ? 1 : 0);
  }
}

}  // namespace lgrass::detail
