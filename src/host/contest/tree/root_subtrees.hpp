#pragma once

#include "host/contest/tree/rooted_forest.hpp"

namespace lgrass::detail {

/// The paper's shortcut (section 3.2): ends in different subtrees of the root meet at the root.
class RootSubtrees {
 public:
  RootSubtrees(const Team& team, const RootedForest& forest)
      : nodes_(forest.nodes.data()), subtree_(forest.nodes.size()) {
    team.for_ranges(subtree_.size(), [&](Range range) {
      auto subtree = static_cast<Place>(range.begin);
      while (nodes_[subtree].depth > kRootDepth + 1) subtree = nodes_[subtree].parent;
      for (std::size_t place = range.begin; place < range.end; ++place) {
        if (nodes_[place].depth <= kRootDepth + 1) subtree = static_cast<Place>(place);
        subtree_[place] = subtree;
      }
    });
  }

  /// The root's child above the place; for a root, itself.
  Place operator[](Place place) const { return subtree_[place]; }

  /// The root if it is the LCA of two places in one tree, and otherwise kTop.
  Place root_between(Place a, Place b) const {
    return subtree_[a] == subtree_[b] ? kTop : nodes_[subtree_[std::max(a, b)]].parent;
  }

 private:
  const TreeNode* nodes_;
  Array<Place> subtree_;
};

}  // namespace lgrass::detail
