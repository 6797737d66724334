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

/// What a marker is asked. Covered edges cover nothing, so all that it needs of earlier batches is
/// the edges that they recovered.
struct Batch {
  /// By rank: first the edges that are already recovered, then the new ones.
  Span<const Candidate> edges;
  std::size_t already_recovered = 0;
  /// A marker may stop once this many in all are recovered.
  std::size_t budget = 0;
};

/// Step 6 for one batch: sets covered[i], which starts as 0, if a recovered edge before it covers
/// edge i.
using Marker = void (*)(const Context&, const CoverTree&, const Batch&, Span<std::uint8_t> covered);

/// The paper's Algorithm 1.
void mark_by_nested_loops(const Context&, const CoverTree&, const Batch&, Span<std::uint8_t>);
/// Algorithms 4 to 6, with one subtask for each LCA.
void mark_by_lca(const Context&, const CoverTree&, const Batch&, Span<std::uint8_t>);
/// Algorithms 4 to 6, with the partition F(u, v).
void mark_by_partition(const Context&, const CoverTree&, const Batch&, Span<std::uint8_t>);
/// Without building any ball.
void mark_by_queries(const Context&, const CoverTree&, const Batch&, Span<std::uint8_t>);

}  // namespace lgrass::detail
