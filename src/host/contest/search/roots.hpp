// Step 1. A component's root is its first node of largest volume.
#pragma once

#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

inline constexpr std::uint32_t kUnreached = ~std::uint32_t{0};

/// The root of the whole graph, and so of its own component. There is at least one node.
NodeId first_root(const Team& team, const GraphData& graph);

/// `first`, then the root of each component that the search from it left unreached. Most graphs
/// are connected, and never pay for finding components.
Array<NodeId> all_roots(const Team& team, const GraphData& graph, NodeId first,
                        Span<const std::uint32_t> hops);

/// Runs a search over every component, and returns the roots.
template <class Search>
Array<NodeId> search_from_roots(const Team& team, const GraphData& graph, Search& search) {
  Array<NodeId> roots = team.filled(1, first_root(team, graph));
  if (search.search_from(roots) < graph.nodes) {
    roots = all_roots(team, graph, roots[0], search.hops());
    search.search_from(roots.subspan(1));
  }
  return roots;
}

}  // namespace lgrass::detail
