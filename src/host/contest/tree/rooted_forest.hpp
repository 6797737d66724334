// Step 4. Nodes are renumbered in preorder, so that a subtree is an interval.
#pragma once

#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// A node's number in preorder.
using Place = std::uint32_t;

/// The virtual parent of every root. It has depth 0, so roots have depth 1.
inline constexpr Place kTop = 0;
inline constexpr std::uint32_t kRootDepth = 1;

struct TreeNode {
  Place parent;

  std::uint32_t depth;
  /// One past the subtree.
  Place end;
};

struct RootedForest {
  /// By NodeId.
  Array<Place> place_of;
  /// By Place, as is the next.
  Array<TreeNode> nodes;
  /// To the root, summed from the root down.
  Array<double> resistance;
};

/// `resistance` comes in as that of each node's edge to its parent.
void sum_resistances(const Team& team, RootedForest& forest);

/// `tree_edges` span the graph, and `roots` has one node of each component.
RootedForest root_forest(const Team& team, const GraphData& graph, Span<const NodeId> roots,
                         Span<const EdgeId> tree_edges);

}  // namespace lgrass::detail
