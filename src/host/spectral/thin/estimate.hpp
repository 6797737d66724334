// An estimate of any edge's leverage, from a few numbers for each node.
//
// With degrees D and weights A, pinv(L) = 1/D + (1/D) A (1/D) + (1/D) A pinv(L) A (1/D). So an
// edge's resistance is at most 1/d[u] + 1/d[v], plus the mean squared drop of probe potentials that
// have been averaged over each node's neighbours. The first part is exact, and in a dense graph it
// is nearly all. The second, the far part, is large only across light cuts, so it can be overstated
// cheaply, and then needs few probes.
#pragma once

#include "host/linear/block.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

struct Estimate {
  static constexpr std::size_t kProbes = 8;

  /// The whole graph's weighted degrees.
  Array<double> volumes;
  /// Of a sample. Empty if one component has all the edges.
  Array<NodeId> components;
  /// Empty in the first round, which knows only the degrees.
  Blocks<kProbes> potentials;

  /// Positive, and at most 1.
  __attribute__((always_inline)) double leverage(NodeId u, NodeId v, double weight) const {
    constexpr double kLeast = 1e-200;
    double value = weight / volumes[u] + weight / volumes[v];
    if (!potentials.empty()) value += component(u) == component(v) ? weight * far_part(u, v) : 1;
    return value < 1 ? std::max(value, kLeast) : 1;
  }

  NodeId component(NodeId node) const { return components.empty() ? 0 : components[node]; }

  /// In a draw with this threshold.
  double chance(const Edge& edge, double threshold) const {
    return std::min(leverage(edge.u, edge.v, edge.weight) / threshold, 1.0);
  }

  __attribute__((always_inline)) double far_part(NodeId u, NodeId v) const {
    // Two sums side by side are what the compiler can turn into vector code.
    std::array<double, 2> sums{};
    for (std::size_t k = 0; k < kProbes; ++k) {
      const double drop = potentials[u][k] - potentials[v][k];
      sums[k % 2] += drop * drop;
    }
    return sums[0] + sums[1];
  }

  void prefetch(NodeId node) const {
    __builtin_prefetch(volumes.data() + node);
    if (!potentials.empty()) __builtin_prefetch(potentials.data() + node);
  }

  std::size_t nodes_with_edges() const {
    return volumes.size() -
           static_cast<std::size_t>(std::count(volumes.begin(), volumes.end(), 0.0));
  }

  /// Nodes that are new have no edges.
  void set_nodes(std::size_t nodes) {
    const std::size_t before = std::min(nodes, volumes.size());
    volumes.resize(nodes);
    std::fill(volumes.begin() + before, volumes.end(), 0.0);
  }
};

/// One that knows only the degrees.
Estimate estimate_by(Span<const double> volumes);

struct Probed {
  /// False if the solves fell short.
  bool is_sound = true;
  /// Of all the graph's estimated leverages, if the sample has missed nothing.
  double expected_sum = 0;
};

/// Sets the components and the potentials. `sample` has each edge's own weight, and `chances` how
/// often each was expected to be drawn.
Probed probe_sample(const Team& team, Span<const Edge> sample, Span<const double> chances,
                    std::uint64_t seed, Estimate& estimate);

}  // namespace lgrass::detail
