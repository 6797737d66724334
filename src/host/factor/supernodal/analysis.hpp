// All of a supernodal factor that depends on the pattern alone.
//
// A supernode is a run of columns that share their rows, and is stored as one dense panel. The
// ground is a node too, after all the others, so a row's excess is an entry like any other.
//
// The tree of supernodes is cut into groups of about equal size, and the groups of one level do not
// depend on each other. The cuts do not depend on the threads, and so neither does any result.
#pragma once

#include "host/factor/ordering/elimination_tree.hpp"

namespace lgrass::detail {

struct Supernode {
  /// Wider runs are cut, so that a panel's diagonal block stays in the cache.
  static constexpr std::size_t kMostWidth = 128;

  NodeId first_column;
  std::uint32_t width;
  /// How many rows are below its diagonal block, without the ground.
  std::uint32_t below = 0;
  /// Where it starts in Analysis::rows, and in the factor's values.
  std::size_t first_row = 0;
  std::size_t first_value = 0;

  NodeId end_column() const { return first_column + width; }
  /// The rows of its panel: the diagonal block's, those below, and the ground.
  std::size_t height() const { return std::size_t{width} + below + 1; }
};

/// The rows of an earlier supernode that are columns of a later one, which it therefore updates.
struct Update {
  std::uint32_t source;
  std::uint32_t begin;
  std::uint32_t end;
};

struct Group {
  Range supernodes;
  /// In a solve, the group has a slot for each row of a later level that it touches.
  Range slots = {};
};

struct Analysis {
  Analysis(const Pattern& pattern, const EliminationTree& tree);

  std::size_t size() const { return order.size(); }
  std::size_t levels() const { return first_group.size() - 1; }
  Span<const Group> groups_of(std::size_t level) const {
    return {groups.data() + first_group[level], first_group[level + 1] - first_group[level]};
  }
  /// Ascending, and ending with the ground, whose number is size().
  Span<const NodeId> rows_of(const Supernode& own) const {
    return {rows.data() + own.first_row, std::size_t{own.below} + 1};
  }
  Span<const Update> updates_of(std::size_t supernode) const {
    return {updates.data() + first_update[supernode],
            first_update[supernode + 1] - first_update[supernode]};
  }
  /// The row of a panel that holds this row of the matrix, which it must have.
  std::size_t position_in(const Supernode& own, NodeId row) const;

  FactorCost cost;
  /// The node of each column, and the column of each node.
  Order order;
  std::vector<NodeId> column_of;

  std::vector<Supernode> supernodes;
  /// By column.
  std::vector<std::uint32_t> supernode_of;
  std::vector<NodeId> rows;
  /// How many numbers all the panels hold.
  std::size_t values = 0;
  std::vector<std::size_t> first_update;
  std::vector<Update> updates;

  std::vector<Group> groups;
  /// By level, from the leaves up, and one more.
  std::vector<std::size_t> first_group;
  /// The same as `rows`, but with size() plus the slot for a row outside the group.
  std::vector<NodeId> places;
  std::vector<NodeId> row_of_slot;
};

}  // namespace lgrass::detail
