// An estimate of any edge's leverage, from a few numbers for each node.
//
// With degrees D and weights A, pinv(L) = 1/D + (1/D) A (1/D) + (1/D) A pinv(L) A (1/D). So an
// edge's resistance is at most 1/d[u] + 1/d[v], plus the mean squared drop of probe potentials that
// have been averaged over each node's neighbours. The first part is exact, and in a dense graph it
// is nearly all. The second is large only across light cuts, so it can be overstated cheaply, and
// then needs few probes.
#pragma once

#include <vector>

#include "host/linear/block.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

struct Estimate {
  static constexpr std::size_t kProbes = 8;

  /// The whole graph's weighted degrees.
  std::vector<double> volumes;
  /// Of a sample. Both are empty in the first round, which knows only the degrees.
  std::vector<NodeId> components;
  Blocks<kProbes> potentials;

  /// Positive, and at most 1.
  double leverage(NodeId u, NodeId v, double weight) const {
    constexpr double kLeast = 1e-200;
    double value = weight / volumes[u] + weight / volumes[v];
    if (!components.empty()) value += components[u] == components[v] ? weight * far_part(u, v) : 1;
    return value < 1 ? std::max(value, kLeast) : 1;
  }

  /// In a draw with this threshold.
  double chance(const Edge& edge, double threshold) const {
    return std::min(leverage(edge.u, edge.v, edge.weight) / threshold, 1.0);
  }

  double far_part(NodeId u, NodeId v) const {
    const Block<kProbes> drop = potentials[u] - potentials[v];
    const Block<kProbes> s = drop * drop;
    return ((s[0] + s[2]) + (s[4] + s[6])) + ((s[1] + s[3]) + (s[5] + s[7]));
  }

  void prefetch(NodeId node) const {
    __builtin_prefetch(volumes.data() + node);
    if (components.empty()) return;
    __builtin_prefetch(components.data() + node);
    __builtin_prefetch(potentials.data() + node);
  }
};

/// Sets the components and the potentials. `sample` has each edge's own weight, and `chances` how
/// often each was expected to be drawn. Returns false if the solves fell short.
bool probe_sample(const Team& team, Span<const Edge> sample, Span<const double> chances,
                  std::uint64_t seed, Estimate& estimate);

}  // namespace lgrass::detail
