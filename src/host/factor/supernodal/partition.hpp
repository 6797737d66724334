// Cuts an elimination tree into supernodes, and the tree of those into groups and levels.
#pragma once

#include "host/factor/supernodal/analysis.hpp"

namespace lgrass::detail {

/// Sets the analysis's order, its groups and levels, and the columns of its supernodes. Returns the
/// parent of each supernode, or kNoNode.
std::vector<std::uint32_t> partition_columns(const EliminationTree& tree, Analysis& analysis);

/// The children of each node of a forest, ascending. The roots are those of one more node.
class Children {
 public:
  explicit Children(const std::vector<NodeId>& parents);

  Span<const NodeId> of(std::size_t node) const {
    return {all_.data() + starts_[node], starts_[node + 1] - starts_[node]};
  }

 private:
  std::vector<std::size_t> starts_;
  std::vector<NodeId> all_;
};

}  // namespace lgrass::detail
