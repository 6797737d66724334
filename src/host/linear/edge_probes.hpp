// Random currents: +-sqrt(w) along every edge. Their covariance is the Laplacian itself.
#pragma once

#include <cmath>

#include "host/graph/graph_data.hpp"
#include "host/linear/laplacian.hpp"
#include "host/linear/local_edge.hpp"

namespace lgrass::detail {

template <std::size_t kLanes>
class Probes {
 public:
  explicit Probes(std::uint64_t seed) : random_(seed) {
    for (std::size_t bits = 0; bits < signs_.size(); ++bits) {
      for (std::size_t k = 0; k < kLanes; ++k) signs_[bits][k] = (bits >> k & 1) != 0 ? 1 : -1;
    }
  }

  /// They depend only on the seed and the edge, and flip with its direction.
  const Block<kLanes>& signs(NodeId from, NodeId to) const {
    return signs_[sign_bits(random_, from, to) % signs_.size()];
  }

  /// For an edge that is known by its place in a list.
  const Block<kLanes>& signs_at(std::size_t index) const {
    return signs_[random_.at(index) % signs_.size()];
  }

  Block<kLanes> current_into(const Laplacian& matrix, std::size_t node) const {
    Block<kLanes> sum{};
    for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc) {
      sum +=
          std::sqrt(matrix.weights[arc]) * signs(static_cast<NodeId>(node), matrix.neighbours[arc]);
    }
    return sum;
  }

 private:
  Random random_;
  std::array<Block<kLanes>, std::size_t{1} << kLanes> signs_;
};

template <std::size_t kLanes>
inline Block<kLanes> energy_along(Ends ends, double weight, const Block<kLanes>* potentials) {
  const Block<kLanes> drop = potentials[ends.u] - potentials[ends.v];
  return weight * (drop * drop);
}

template <std::size_t kLanes>
double total(const Block<kLanes>& block) {
  return std::accumulate(block.lane.begin(), block.lane.end(), 0.0);
}

}  // namespace lgrass::detail
