// The elimination tree of an order, and the height of each column of its factor. Both take about
// linear time in the matrix, however large the factor: the tree by Liu's method, and the heights by
// that of Gilbert, Ng and Peyton.
#pragma once

#include "host/factor/ordering/factor_cost.hpp"
#include "host/factor/ordering/pattern.hpp"

namespace lgrass::detail {

struct EliminationTree {
  EliminationTree(const Pattern& pattern, const Order& given);

  /// A postorder of the tree, which has the same fill as the given order.
  Order order;
  /// By column, as are the heights. A root has kNoNode.
  std::vector<NodeId> parents;
  /// The entries below the diagonal.
  std::vector<std::uint32_t> heights;
  FactorCost cost;
};

}  // namespace lgrass::detail
