// The cover index for recovered edges of radius 1, in constant time however many share an end.
//
// x is within one hop of a exactly when x or its parent is a or its parent, other than by both
// being the parents. So an edge is filed under the four cells (an end or its parent, the other end
// or its parent), with the parents that it used, and a query looks in its own four.
#pragma once

#include <array>

#include "host/contest/tree/rooted_forest.hpp"

namespace lgrass::detail {

class NarrowIndex {
 public:
  explicit NarrowIndex(const RootedForest& forest) : nodes_(forest.nodes.data()) {}

  void clear() { count_ = 0; }
  bool empty() const { return count_ == 0; }
  void add(Place u, Place v);
  /// Either way round.
  bool covers(Place x, Place y) const { return !empty() && ask(x, y); }
  /// For an add() or a covers() that is to come.
  void prefetch(Place x, Place y) const;

 private:
  /// So few edges are simply scanned.
  static constexpr std::size_t kMostListed = 12;

  /// A place, and its parent.
  using End = std::array<Place, 2>;
  /// Two places of 31 bits, and below them a bit for each that is a parent. 0 is a free slot.
  using Entry = std::uint64_t;

  End end_at(Place place) const { return {place, nodes_[place].parent}; }
  template <class Visit>
  static void for_each_cell(End a, End b, const Visit& visit);
  std::size_t home_of(Entry entry) const;
  bool ask(Place x, Place y) const;
  void file(End a, End b);
  void insert(Entry entry);
  void grow();

  const TreeNode* nodes_;
  std::size_t count_ = 0;
  std::array<std::array<End, 2>, kMostListed> listed_{};
  /// Open addressing, in a power of two that is at most half full.
  Array<Entry> slots_;
  std::size_t filled_ = 0;
  unsigned bits_ = 0;
};

}  // namespace lgrass::detail
