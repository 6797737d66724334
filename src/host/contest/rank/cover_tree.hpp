#pragma once

#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/tree/lca_index.hpp"

namespace lgrass::detail {

/// The tree, as covering sees it.
struct CoverTree {
  const RootedForest& forest;
  LcaView lca;

  std::uint32_t depth(Place place) const { return forest.nodes[place].depth; }
  std::uint32_t distance(Place a, Place b) const {
    return depth(a) + depth(b) - 2 * depth(lca(a, b));
  }

  /// The radius of a recovered edge's two balls.
  std::uint32_t beta(const Candidate& edge) const {
    return std::max(std::min(depth(edge.u), depth(edge.v)) - depth(edge.lca), 1U);
  }

  /// The definition of covering. Both edges are in one component.
  bool covers(const Candidate& recovered, const Candidate& edge) const {
    const std::uint32_t radius = beta(recovered);
    const auto near = [&](Place a, Place b) { return distance(a, b) <= radius; };
    return (near(edge.u, recovered.u) && near(edge.v, recovered.v)) ||
           (near(edge.u, recovered.v) && near(edge.v, recovered.u));
  }
};

}  // namespace lgrass::detail
