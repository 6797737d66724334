// Lowest common ancestors in constant time, for the host and the device.
//
// For places a < b, every place in (a, b] lies strictly below their LCA, and one is its child. So
// the LCA is the least parent in (a, b]. Blocks of 32 places keep that minimum toward either edge,
// a sparse table covers whole blocks, and within a block a mask of b's ancestors gives the child.
#pragma once

#include "host/runtime/portable.hpp"
#include "host/tree/rooted_forest.hpp"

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

struct LcaView {
  const LcaEntry* entries;
  /// Row k, of `blocks` columns, has the least parent in 2^k blocks from each block on.
  const Place* table;
  std::size_t blocks;

  LGRASS_HOST_DEVICE Place operator()(Place x, Place y) const {
    const Place a = smaller(x, y);
    const Place b = larger(x, y);
    const Place first = a / kLcaBlock + 1;
    const Place last = b / kLcaBlock;
    if (last < first) {
      if (a == b) return a;
      return entries[a + 1 + lowest_bit(entries[b].lineage >> (a % kLcaBlock + 1))].parent;
    }
    const Place at_edges = smaller(entries[a].least_after, entries[b].least_up_to);
    if (last == first) return at_edges;
    const unsigned level = highest_bit(last - first);
    const Place* row = table + level * blocks;
    return smaller(at_edges, smaller(row[first], row[last - (Place{1} << level)]));
  }
};

class LcaIndex {
 public:
  LcaIndex(const Context& context, const RootedForest& forest);

  LcaView view() const { return {entries_.data(), table_.data(), blocks_}; }
  Span<const LcaEntry> entries() const { return entries_; }
  Span<const Place> table() const { return table_; }

 private:
  std::size_t blocks_;
  Buffer<LcaEntry> entries_;
  Buffer<Place> table_;
};

}  // namespace lgrass::detail
