#pragma once

#include <vector>

#include "host/linear/block.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

inline constexpr NodeId kNoNode = ~NodeId{0};

/// A graph's Laplacian plus a diagonal, by rows. Any symmetric matrix is one, if weights and excess
/// may be negative.
class Laplacian {
 public:
  Laplacian() = default;
  /// In all three, `diagonal_excess` may be empty. Parallel edges stay apart.
  Laplacian(std::size_t nodes, Span<const Edge> edges, Span<const double> diagonal_excess);
  /// These two share the graph's adjacency.
  Laplacian(const Team& team, const Graph& graph, Span<const double> diagonal_excess);
  Laplacian(const Team& team, const Graph& graph, Array<double> weights_by_arc,
            Array<double> diagonal_excess);

  std::size_t size() const { return excess.size(); }

  /// Differences are taken first, which keeps heavy edges from cancelling.
  template <std::size_t kLanes>
  Block<kLanes> row_times(std::size_t row, const Block<kLanes>* x) const {
    const Block<kLanes> own = x[row];
    Block<kLanes> sum = excess[row] * own;
    for (std::size_t arc = offsets[row]; arc < offsets[row + 1]; ++arc) {
      sum += weights[arc] * (own - x[neighbours[arc]]);
    }
    return sum;
  }

  double diagonal(std::size_t row) const { return volumes[row] + excess[row]; }

  Span<const std::uint32_t> offsets;
  Span<const NodeId> neighbours;
  Array<double> weights;
  /// The sum of each row's weights.
  Span<const double> volumes;
  Array<double> excess;

  /// To be called when weights have changed.
  void sum_volumes(const Team& team);

 private:
  /// What the spans point into.
  Graph graph_;
  Array<std::uint32_t> own_offsets_;
  Array<NodeId> own_neighbours_;
  Array<double> own_volumes_;
};

std::vector<Edge> edges_of(const Graph& graph);
std::vector<Edge> edges_of(const Graph& graph, Span<const EdgeId> ids);

}  // namespace lgrass::detail
