#include "host/multilevel/levels/coarsest_solver.hpp"

namespace lgrass::detail {

CoarsestSolver::CoarsestSolver(const LevelGraph& graph, const RowOrder& order, double scale)
    : multipliers_(graph.size * graph.size) {
  const std::size_t size = graph.size;
  std::vector<NodeId> nodes(size);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](NodeId a, NodeId b) { return graph.diagonal(a) < graph.diagonal(b); });
  std::vector<std::size_t> place(size);
  for (std::size_t i = 0; i < size; ++i) place[nodes[i]] = i;
  // Above the diagonal are the weights, until their row is eliminated.
  std::vector<double> excess(size);
  for (std::size_t i = 0; i < size; ++i) {
    rows_.push_back(order.row_of[nodes[i]]);
    excess[i] = scale * graph.excess(nodes[i]);
    for (std::uint32_t arc = graph.begins[nodes[i]]; arc < graph.ends[nodes[i]]; ++arc)
      multipliers_[i * size + place[graph.neighbours[arc]]] += scale * graph.weights[arc];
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
