// Lowest common ancestors in constant time, for the host and the device.
//
// For places a < b, every place in (a, b] lies strictly below their LCA, and one is its child. So
// the LCA is the least parent in (a, b]. Blocks of 32 places keep that minimum toward either edge,
// a sparse table covers whole blocks, and within a block a mask of b's ancestors gives the child.
#pragma once

#include "host/contest/tree/rooted_forest.hpp"
#include "host/runtime/portable.hpp"

namespace lgrass::detail {

inline constexpr Place kLcaBlock = 32;

struct LcaEntry {
  Place parent;
  /// The place itself and its ancestors, as bits of its block.
  std::uint32_t lineage;
  /// The least parent in the block up to and including this place, and after it.
  Place least_up_to;
  Place least_after;
};

/// A parent above the complement of its child, so that the least is the least parent's last child.
using Lineal = std::uint64_t;

struct LcaView {
  const LcaEntry* entries;
  /// Row k, of `blocks` columns, has the least in 2^k blocks from each block on.
  const Lineal* table;
  std::size_t blocks;

  LGRASS_HOST_DEVICE Place operator()(Place x, Place y) const {
    const Place a = smaller(x, y);
    const Place b = larger(x, y);
    if (a / kLcaBlock == b / kLcaBlock) return a == b ? a : entries[next_in_lineage(a, b)].parent;
    return across_blocks(a, b, smaller(entries[a].least_after, entries[b].least_up_to));
  }

  /// For a in an earlier block than b. `at_edges` is the lesser of a's least_after and b's
  /// least_up_to.
  LGRASS_HOST_DEVICE Place across_blocks(Place a, Place b, Place at_edges) const {
    if (b / kLcaBlock - a / kLcaBlock == 1) return at_edges;
    return smaller(at_edges, static_cast<Place>(least_between(a, b) >> 32));
  }

  /// The child of `ancestor` that holds `place`, a proper descendant: its last child up to there.
  Place branch_toward(Place ancestor, Place place) const {
    const Place gap = place / kLcaBlock - ancestor / kLcaBlock;
    if (gap == 0) return next_in_lineage(ancestor, place);
    if (entries[place].least_up_to == ancestor) {
      return place - place % kLcaBlock + lowest_bit(entries[place].lineage);
    }
    const Lineal between = gap == 1 ? ~Lineal{0} : least_between(ancestor, place);
    if (between >> 32 == ancestor) return ~static_cast<Place>(between);
    return next_in_lineage(ancestor, ancestor | (kLcaBlock - 1));
  }

 private:
  /// The first of b's lineage after a, where a < b share a block.
  LGRASS_HOST_DEVICE Place next_in_lineage(Place a, Place b) const {
    return a + 1 + lowest_bit(entries[b].lineage >> (a % kLcaBlock + 1));
  }

  /// Over the blocks strictly between a's and b's, of which there is at least one.
  LGRASS_HOST_DEVICE Lineal least_between(Place a, Place b) const {
    const Place first = a / kLcaBlock + 1;
    const Place last = b / kLcaBlock;
    const unsigned level = highest_bit(last - first);
    const Lineal* row = table + level * blocks;
    return smaller(row[first], row[last - (Place{1} << level)]);
  }
};

class LcaIndex {
 public:
  LcaIndex(const Team& team, const RootedForest& forest);
  /// One that was built elsewhere.
  LcaIndex(Array<LcaEntry> entries, Array<Lineal> table)
      : blocks_(divide_up(entries.size(), kLcaBlock)),
        entries_(std::move(entries)),
        table_(std::move(table)) {}

  LcaView view() const { return {entries_.data(), table_.data(), blocks_}; }
  Span<const LcaEntry> entries() const { return entries_; }
  Span<const Lineal> table() const { return table_; }

 private:
  std::size_t blocks_;
  Array<LcaEntry> entries_;
  Array<Lineal> table_;
};

/// The result of step 4.
struct IndexedForest {
  RootedForest forest;
  LcaIndex lca;
};

inline IndexedForest indexed(const Team& team, RootedForest forest) {
  LcaIndex lca(team, forest);
  return {std::move(forest), std::move(lca)};
}

}  // namespace lgrass::detail
