// Step 4. Nodes are renumbered in preorder, so that a subtree is an interval.
#pragma once

#include "host/graph/graph_data.hpp"
#include "host/runtime/context.hpp"

namespace lgrass::detail {

/// A node's number in preorder.
using Place = std::uint32_t;

/// The virtual parent of every root. It has depth 0, so roots have depth 1.
inline constexpr Place kTop = 0;
inline constexpr std::uint32_t kRootDepth = 1;

struct TreeNode {
  Place parent;
  /// A skew-binary jump pointer (Myers): any ancestor is a logarithmic number of steps away.
  Place jump;
  std::uint32_t depth;
  /// One past the subtree.
  Place end;
};

struct RootedForest {
  /// By NodeId.
  Buffer<Place> place_of;
  /// By Place, as is the next.
  Buffer<TreeNode> nodes;
  /// To the root, summed from the root down.
  Buffer<double> resistance;

  /// The ancestor at `depth`, or `place` itself if it is no deeper.
  Place ancestor_at(Place place, std::uint32_t depth) const {
    while (nodes[place].depth > depth) {
      const TreeNode& node = nodes[place];
      place = nodes[node.jump].depth >= depth ? node.jump : node.parent;
    }
    return place;
  }

  /// The child of `ancestor` that holds `place`, a proper descendant.
  Place branch_toward(Place ancestor, Place place) const {
    constexpr int kChildrenToTry = 3;  // Enough on meshes, whose trees are deep.
    Place child = ancestor + 1;
    for (int i = 0; i < kChildrenToTry; ++i, child = nodes[child].end) {
      if (place < nodes[child].end) return child;
    }
    return ancestor_at(place, nodes[ancestor].depth + 1);
  }
};

/// `tree_edges` span the graph, and `roots` has one node of each component.
RootedForest root_forest(const Context& context, const GraphData& graph, Span<const NodeId> roots,
                         Span<const EdgeId> tree_edges);

}  // namespace lgrass::detail
