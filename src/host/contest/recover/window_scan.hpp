// The cheap filter of the cover index: which recovered edges have both centres in the query's
// intervals of places, and both balls at the query's depths? Unsigned subtraction makes each
// two-sided test one comparison.
#pragma once

#include <array>

#include "host/contest/tree/rooted_forest.hpp"
#include "host/runtime/simd.hpp"

namespace lgrass::detail {

struct QueryEnd {
  Place place;
  std::uint32_t depth;
  std::uint32_t least_top;
  /// The window in which a centre must lie.
  Place first;
  Place last;

  bool admits(Place centre) const { return centre - first <= last - first; }
};
using Query = std::array<QueryEnd, 2>;

struct RecentEdges {
  static constexpr std::size_t kCapacity = 1024;
  using Column = std::array<std::uint32_t, kCapacity + 8>;  // A vector may read past the count.

  std::size_t count;
  std::array<Column, 2> centre;
  /// A ball reaches from depth `top` to `top + diameter`.
  std::array<Column, 2> top;
  Column diameter;

  bool spans_depths(std::size_t i, const Query& query) const {
    return std::max(query[0].depth - top[0][i], query[1].depth - top[1][i]) <= diameter[i];
  }
};

/// The first edge from `from` on that passes, or at least edges.count if none does.
using WindowScan = std::size_t (*)(const RecentEdges& edges, std::size_t from, const Query& query);

WindowScan window_scan(Simd simd);

}  // namespace lgrass::detail
