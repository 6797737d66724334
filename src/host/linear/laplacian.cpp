#include "host/linear/laplacian.hpp"

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {
namespace {

Array<double> copy_or_zeros(const Team& team, Span<const double> values, std::size_t size) {
  Array<double> copy(size);
  team.copy(values.data(), values.size(), copy.data());
  team.fill(copy.data() + values.size(), size - values.size(), 0.0);
  return copy;
}

}  // namespace

Laplacian::Laplacian(std::size_t nodes, Span<const Edge> edges, Span<const double> diagonal_excess)
    : weights(2 * edges.size()),
      excess(copy_or_zeros(Team::alone(), diagonal_excess, nodes)),
      own_offsets_(nodes + 2),
      own_neighbours_(2 * edges.size()) {
  std::fill(own_offsets_.begin(), own_offsets_.end(), 0);
  for (const Edge& edge : edges) {
    ++own_offsets_[edge.u + 2];
    ++own_offsets_[edge.v + 2];
  }
  std::partial_sum(own_offsets_.begin(), own_offsets_.end(), own_offsets_.begin());
  for (const Edge& edge : edges) {
    const std::uint32_t at_u = own_offsets_[edge.u + 1]++;
    const std::uint32_t at_v = own_offsets_[edge.v + 1]++;
    own_neighbours_[at_u] = edge.v;
    own_neighbours_[at_v] = edge.u;
    weights[at_u] = weights[at_v] = edge.weight;
  }
  offsets = {own_offsets_.data(), nodes + 1};
  neighbours = own_neighbours_;
  sum_volumes(Team::alone());
}

Laplacian::Laplacian(const Team& team, const Graph& graph, Span<const double> diagonal_excess)
    : Laplacian(team, graph, arc_weights(team, graph.data()),
                copy_or_zeros(team, diagonal_excess, graph.node_count())) {}

Laplacian::Laplacian(const Team& team, const Graph& graph, Array<double> weights_by_arc,
                     Array<double> diagonal_excess)
    : offsets(graph.data().offsets),
      neighbours(graph.data().neighbours),
      weights(std::move(weights_by_arc)),
      volumes(graph.data().volumes),
      excess(diagonal_excess.empty() ? copy_or_zeros(team, {}, graph.node_count())
                                     : std::move(diagonal_excess)),
      graph_(graph) {}

void Laplacian::sum_volumes(const Team& team) {
  own_volumes_ = Array<double>(size());
  team.for_each(size(), [&](std::size_t row) {
    own_volumes_[row] =
        std::accumulate(weights.data() + offsets[row], weights.data() + offsets[row + 1], 0.0);
  });
  volumes = own_volumes_;
}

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

}  // namespace lgrass::detail
