#include "host/factor/supernodal/analysis.hpp"

#include "host/factor/supernodal/partition.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// A supernode has the rows of its columns in the matrix, and those of its children.
void find_rows(const Pattern& pattern, const Children& children, Analysis& analysis) {
  std::vector<NodeId>& rows = analysis.rows;
  const auto ground = static_cast<NodeId>(analysis.size());
  std::vector<std::uint32_t> seen_by(analysis.size(), kNoNode);
  for (std::uint32_t index = 0; index < analysis.supernodes.size(); ++index) {
    if (index % 256 == 0) poll_hooks();
    Supernode& own = analysis.supernodes[index];
    own.first_row = rows.size();
    const auto add = [&](NodeId row) {
      if (row >= own.end_column() && std::exchange(seen_by[row], index) != index)
        rows.push_back(row);
    };
    for (const NodeId child : children.of(index)) {
      const Supernode& below = analysis.supernodes[child];
      for (std::size_t i = 0; i < below.below; ++i) add(rows[below.first_row + i]);
    }
    for (NodeId column = own.first_column; column < own.end_column(); ++column) {
      for (const NodeId other : pattern.around(analysis.order[column]))
        add(analysis.column_of[other]);
    }
    std::sort(rows.data() + own.first_row, rows.data() + rows.size());
    own.below = static_cast<std::uint32_t>(rows.size() - own.first_row);
    rows.push_back(ground);
    own.first_value = analysis.values;
    analysis.values += own.width * own.height();
  }
}

template <class Visit>
void for_each_update(const Analysis& analysis, const Visit& visit) {
  for (std::uint32_t source = 0; source < analysis.supernodes.size(); ++source) {
    const Span<const NodeId> rows = analysis.rows_of(analysis.supernodes[source]);
    for (std::uint32_t begin = 0, end = 0; begin + 1 < rows.size(); begin = end) {
      const std::uint32_t target = analysis.supernode_of[rows[begin]];
      while (rows[end] < analysis.supernodes[target].end_column()) ++end;
      visit(target, Update{source, begin, end});
    }
  }
}

void list_updates(Analysis& analysis) {
  std::vector<std::size_t>& starts = analysis.first_update;
  starts.resize(analysis.supernodes.size() + 2);
  for_each_update(analysis, [&](std::size_t target, const Update&) { ++starts[target + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  analysis.updates.resize(starts.back());
  for_each_update(analysis, [&](std::size_t target, const Update& update) {
    analysis.updates[starts[target + 1]++] = update;
  });
  starts.pop_back();
}

void assign_slots(Analysis& analysis) {
  const std::size_t size = analysis.size();
  std::vector<NodeId>& row_of_slot = analysis.row_of_slot;
  analysis.places = analysis.rows;
  std::vector<NodeId> last_place(size);
  for (Group& group : analysis.groups) {
    const Supernode& last = analysis.supernodes[group.supernodes.end - 1];
    group.slots.begin = row_of_slot.size();
    for (std::size_t at = analysis.supernodes[group.supernodes.begin].first_row;
         at < last.first_row + last.below; ++at) {
      const NodeId row = analysis.rows[at];
      if (row < last.end_column() || row == size) continue;
      if (last_place[row] < size + group.slots.begin) {
        last_place[row] = static_cast<NodeId>(size + row_of_slot.size());
        row_of_slot.push_back(row);
      }
      analysis.places[at] = last_place[row];
    }
    group.slots.end = row_of_slot.size();
  }
}

}  // namespace

Analysis::Analysis(const Pattern& pattern, const EliminationTree& tree) : cost(tree.cost) {
  const Children children(partition_columns(tree, *this));
  column_of = places_in(order);
  find_rows(pattern, children, *this);
  list_updates(*this);
  assign_slots(*this);
}

std::size_t Analysis::position_in(const Supernode& own, NodeId row) const {
  if (row < own.end_column()) return row - own.first_column;
  const Span<const NodeId> below = rows_of(own);
  return own.width + static_cast<std::size_t>(std::lower_bound(below.begin(), below.end(), row) -
                                              below.begin());
}

}  // namespace lgrass::detail
