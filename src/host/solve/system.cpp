#include "host/solve/system.hpp"

#include "host/graph/dominance.hpp"
#include "host/graph/graph_data.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

const Graph& checked(const Graph& matrix) {
  const GraphData& data = matrix.data();
  const GraphSummary& summary = data.summary;
  if (data.diagonal_excess.empty()) {
    if (summary.kind != InputKind::laplacian) return matrix;
    throw InputError("the matrix is not SDD: it has negative entries and no diagonal");
  }
  if (summary.two_way_edges != 0 && summary.two_way_edges != data.edges()) {
    throw InputError("the matrix is not SDD: it is not symmetric, since " +
                     std::to_string(data.edges() - summary.two_way_edges) +
                     " of its entries have no mirror");
  }
  for (std::size_t row = 0; row < data.nodes; ++row) {
    if (is_dominant(data, row)) continue;
    throw InputError("the matrix is not SDD: in row " + std::to_string(row + 1) +
                     ", counted from 1, the diagonal is " +
                     number_text(data.volumes[row] + data.diagonal_excess[row]) +
                     " and the other entries' magnitudes sum to " + number_text(data.volumes[row]));
  }
  return matrix;
}

Graph cover_of(const Graph& matrix) {
  const std::vector<EdgeId>& positive = matrix.data().positive_entries;
  if (positive.empty()) return matrix;
  const auto nodes = static_cast<NodeId>(matrix.node_count());
  std::vector<Edge> edges = edges_of(matrix);
  for (const EdgeId id : positive) edges[id].v += nodes;
  for (std::size_t id = 0; id < matrix.edge_count(); ++id) {
    const Edge edge = edges[id];
    edges.push_back(
        {edge.u + nodes, edge.v < nodes ? edge.v + nodes : edge.v - nodes, edge.weight});
  }
  return Graph::from_edges(2 * std::size_t{nodes}, edges);
}

std::vector<double> excess_of(const GraphData& matrix) {
  std::vector<double> excess(matrix.diagonal_excess.begin(), matrix.diagonal_excess.end());
  if (!matrix.positive_entries.empty()) {
    excess.insert(excess.end(), matrix.diagonal_excess.begin(), matrix.diagonal_excess.end());
  }
  return excess;
}

}  // namespace

System::System(Graph conductances, std::vector<double> excess)
    : size(conductances.node_count()),
      graph(std::move(conductances)),
      laplacian(graph, std::move(excess)),
      components(laplacian) {}

System::System(const Graph& matrix) : System(cover_of(checked(matrix)), excess_of(matrix.data())) {
  size = matrix.node_count();
  if (matrix.data().diagonal_excess.empty())
    notes.emplace_back("the matrix is the graph's Laplacian");
  settle_rounding();
}

// A component whose rows all sum to nearly 0, some of them to less, is a rounded Laplacian.
void System::settle_rounding() {
  std::vector<bool> falls_short(components.count());
  std::vector<bool> has_real_excess(components.count());
  for (NodeId node = 0; node < laplacian.size(); ++node) {
    if (laplacian.excess[node] < 0) falls_short[components.of(node)] = true;
    if (laplacian.excess[node] > kRowRounding * graph.volume(node))
      has_real_excess[components.of(node)] = true;
  }
  bool changed = false;
  for (NodeId node = 0; node < laplacian.size(); ++node) {
    if (!falls_short[components.of(node)] || has_real_excess[components.of(node)]) continue;
    laplacian.excess[node] = 0;
    changed = true;
  }
  if (!changed) return;
  components = Components(laplacian);
  notes.emplace_back("rows that sum to 0 but for rounding were taken to sum to 0");
}

Blocks<1> System::spread(Span<const double> vector) const {
  Blocks<1> covered(laplacian.size());
  for (std::size_t i = 0; i < covered.size(); ++i)
    covered[i][0] = i < size ? vector[i] : -vector[i - size];
  return covered;
}

void System::collect(const Blocks<1>& covered, Span<double> vector) const {
  const bool is_doubled = covered.size() > size;
  for (std::size_t i = 0; i < size; ++i)
    vector[i] = is_doubled ? (covered[i][0] - covered[i + size][0]) / 2 : covered[i][0];
}

}  // namespace lgrass::detail
