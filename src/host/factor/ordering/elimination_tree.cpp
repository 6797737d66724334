#include "host/factor/ordering/elimination_tree.hpp"

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

std::vector<NodeId> parents_under(const Pattern& pattern, const Order& order) {
  const std::vector<NodeId> place = places_in(order);
  std::vector<NodeId> parents(order.size(), kNoNode);
  // A shortcut toward the root of the column's tree so far.
  std::vector<NodeId> ancestors(order.size(), kNoNode);
  for (NodeId column = 0; column < order.size(); ++column) {
    poll_hooks_at(column);
    for (const NodeId other : pattern.around(order[column])) {
      for (NodeId below = place[other]; below < column;) {
        const NodeId next = std::exchange(ancestors[below], column);
        if (next == kNoNode) parents[below] = column;
        below = next;
      }
    }
  }
  return parents;
}

std::vector<NodeId> subtree_sizes(const std::vector<NodeId>& parents) {
  std::vector<NodeId> sizes(parents.size(), 1);
  for (std::size_t column = 0; column < parents.size(); ++column) {
    if (parents[column] != kNoNode) sizes[parents[column]] += sizes[column];
  }
  return sizes;
}

// Each subtree takes the last places that its parent has left.
std::vector<NodeId> places_in_postorder(const std::vector<NodeId>& parents) {
  const std::vector<NodeId> sizes = subtree_sizes(parents);
  std::vector<NodeId> places(parents.size());
  std::vector<NodeId> free_ends(parents.size());
  auto end_of_roots = static_cast<NodeId>(parents.size());
  for (std::size_t column = parents.size(); column-- > 0;) {
    NodeId& end = parents[column] == kNoNode ? end_of_roots : free_ends[parents[column]];
    places[column] = free_ends[column] = end - 1;
    end -= sizes[column];
  }
  return places;
}

// A row of the factor is a subtree, and a column's height counts the subtrees that it is in. Each
// row marks +1 at its entries in the matrix, -1 where the paths from two successive ones meet, and
// -1 at itself. Then the marks under a column sum to its height. Unsigned sums wrap back.
std::vector<std::uint32_t> heights_of(const Pattern& pattern, const Order& order,
                                      const std::vector<NodeId>& parents) {
  const std::vector<NodeId> place = places_in(order);
  std::vector<std::uint32_t> marks(order.size());
  std::vector<NodeId> last_entry(order.size(), kNoNode);
  // Finished columns are joined to their parents, so a set's root is where two paths meet.
  std::vector<NodeId> joined(order.size());
  std::iota(joined.begin(), joined.end(), 0);
  const auto root_of = [&](NodeId column) {
    while (joined[column] != column) column = joined[column] = joined[joined[column]];
    return column;
  };
  for (NodeId column = 0; column < order.size(); ++column) {
    poll_hooks_at(column);
    for (const NodeId other : pattern.around(order[column])) {
      const NodeId row = place[other];
      if (row < column) continue;
      const NodeId earlier = std::exchange(last_entry[row], column);
      ++marks[column];
      --marks[earlier == kNoNode ? row : root_of(earlier)];
    }
    if (parents[column] == kNoNode) continue;
    joined[column] = parents[column];
    marks[parents[column]] += marks[column];
  }
  return marks;
}

}  // namespace

EliminationTree::EliminationTree(const Pattern& pattern, const Order& given)
    : order(given.size()), parents(given.size()) {
  const std::vector<NodeId> given_parents = parents_under(pattern, given);
  const std::vector<NodeId> moved_to = places_in_postorder(given_parents);
  for (std::size_t column = 0; column < given.size(); ++column) {
    const NodeId parent = given_parents[column];
    order[moved_to[column]] = given[column];
    parents[moved_to[column]] = parent == kNoNode ? kNoNode : moved_to[parent];
  }
  heights = heights_of(pattern, order, parents);
  for (const std::uint32_t height : heights) {
    const double entries = height + 1.0;
    cost = {cost.nonzeros + entries, cost.flops + entries * entries};
  }
}

}  // namespace lgrass::detail
