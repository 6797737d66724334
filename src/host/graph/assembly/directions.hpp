// The rules that make edges of two tidy directions.
#pragma once

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// The entries of both sides in one range of keys.
struct Stretch {
  const Entry* above;
  const Entry* above_end;
  const Entry* below;
  const Entry* below_end;

  /// one(entry, its side) for a key of one side, and both(above, below) for one of both.
  template <class One, class Both>
  void walk(const One& one, const Both& both) const {
    const Entry* a = above;
    const Entry* b = below;
    while (a != above_end && b != below_end) {
      if (a->key == b->key) {
        both(*a++, *b++);
      } else if (a->key < b->key) {
        one(*a++, kAbove);
      } else {
        one(*b++, kBelow);
      }
    }
    while (a != above_end) one(*a++, kAbove);
    while (b != below_end) one(*b++, kBelow);
  }
};

void require_both_directions(const Entries& entries);

/// Sets the graph's ends and weights. If it has a matrix, that says what rounding is.
void join_sides(const Team& team, const Entries& entries, Symmetrize rule, GraphData& graph);

}  // namespace lgrass::detail
