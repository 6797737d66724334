#pragma once

#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// The edges of a forest, led by one edge from a virtual top to each root. They make one tree with
/// an edge for every node.
struct TourEdges {
  Span<const NodeId> roots;
  Span<const EdgeId> tree_edges;
  const Ends* ends;

  std::size_t size() const { return roots.size() + tree_edges.size(); }
};

/// When a tour from the top crosses an edge from u to v, and from v to u. For the edge to a root,
/// u is the top. The earlier crossing leads down.
struct alignas(8) Crossings {
  std::uint32_t forward;
  std::uint32_t backward;
};

Array<Crossings> euler_tour(const Team& team, const TourEdges& edges);

}  // namespace lgrass::detail
