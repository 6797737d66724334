#pragma once

#include <vector>

#include "host/linear/block.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// A graph's Laplacian plus a diagonal, by rows.
struct Laplacian {
  /// `excess` may be empty. Parallel edges stay apart.
  Laplacian(std::size_t nodes, Span<const Edge> edges, std::vector<double> diagonal_excess);
  Laplacian(const Graph& graph, std::vector<double> diagonal_excess);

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

  double diagonal(std::size_t row) const {
    return std::accumulate(weights.data() + offsets[row], weights.data() + offsets[row + 1],
                           excess[row]);
  }

  std::vector<double> excess;
  std::vector<std::uint32_t> offsets;
  Array<NodeId> neighbours;
  Array<double> weights;
};

std::vector<Edge> edges_of(const Graph& graph);
std::vector<Edge> edges_of(const Graph& graph, Span<const EdgeId> ids);

/// The components of a Laplacian. One without excess is singular, and its constants are null.
class Components {
 public:
  /// In a double cover, the second half of the nodes carries the negatives of the first.
  explicit Components(const Laplacian& matrix, bool is_double_cover = false);

  std::size_t count() const { return sizes_.size(); }
  std::size_t of(std::size_t node) const { return component_[node]; }
  bool is_singular(std::size_t component) const { return singular_[component] != 0; }
  bool has_singular() const {
    return std::find(singular_.begin(), singular_.end(), 1) != singular_.end();
  }
  /// The most nodes at one distance from a component's first node: a rough separator.
  std::size_t widest_level() const { return widest_level_; }

  /// Takes the mean out of each singular component, and out of each node and its copy.
  template <std::size_t kLanes>
  void project(const Team& team, Block<kLanes>* x) const {
    const std::size_t half = is_double_cover_ ? component_.size() / 2 : 0;
    team.for_each(half, [&](std::size_t node) {
      x[node] = 0.5 * (x[node] - x[node + half]);
      x[node + half] = -1.0 * x[node];
    });
    if (!has_singular()) return;
    std::vector<Block<kLanes>> means(count());
    if (count() == 1) {
      means[0] = sum_of(team, component_.size(), [x](std::size_t node) { return x[node]; });
    } else {
      for (std::size_t node = 0; node < component_.size(); ++node) means[of(node)] += x[node];
    }
    for (std::size_t i = 0; i < count(); ++i)
      means[i] = (is_singular(i) ? 1.0 / sizes_[i] : 0.0) * means[i];
    team.for_each(component_.size(), [&](std::size_t node) { x[node] -= means[of(node)]; });
  }

 private:
  std::vector<std::uint32_t> component_;
  std::vector<std::uint32_t> sizes_;
  std::vector<std::uint8_t> singular_;
  std::size_t widest_level_ = 0;
  bool is_double_cover_;
};

}  // namespace lgrass::detail
