#include "host/multilevel/levels/coarsest_solver.hpp"

namespace lgrass::detail {

CoarsestSolver::DenseLevel::DenseLevel(const LevelGraph& graph, const RowOrder& order, double scale)
    : rows(order.row_of.begin(), order.row_of.end()), weights(graph.size * graph.size) {
  for (std::size_t node = 0; node < graph.size; ++node) {
    excess.push_back(scale * graph.excess(node));
    for (std::uint32_t arc = graph.begins[node]; arc < graph.ends[node]; ++arc)
      weights[node * graph.size + graph.neighbours[arc]] += scale * graph.weights[arc];
  }
}

CoarsestSolver::CoarsestSolver(const DenseLevel& level) {
  const std::size_t size = level.rows.size();
  std::vector<double> diagonals;
  for (std::size_t node = 0; node < size; ++node) {
    const double* const weights = level.weights.data() + node * size;
    diagonals.push_back(std::accumulate(weights, weights + size, level.excess[node]));
  }
  std::vector<NodeId> nodes(size);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](NodeId a, NodeId b) { return diagonals[a] < diagonals[b]; });
  // Above the diagonal are the weights, until their row is eliminated.
  std::vector<double> excess;
  for (const NodeId node : nodes) {
    rows_.push_back(level.rows[node]);
    excess.push_back(level.excess[node]);
    for (const NodeId other : nodes) multipliers_.push_back(level.weights[node * size + other]);
  }
  for (std::size_t i = 0; i < size; ++i) {
    double* const row = multipliers_.data() + i * size;
    const double pivot = std::accumulate(row + i + 1, row + size, excess[i]);
    inverse_pivots_.push_back(pivot > 0 ? 1 / pivot : 0);
    for (std::size_t j = i + 1; j < size; ++j) {
      const double share = pivot > 0 ? row[j] / pivot : 0;
      for (std::size_t k = j + 1; k < size; ++k) multipliers_[j * size + k] += share * row[k];
      excess[j] += share * excess[i];
      row[j] = multipliers_[j * size + i] = share;
    }
  }
}

}  // namespace lgrass::detail
