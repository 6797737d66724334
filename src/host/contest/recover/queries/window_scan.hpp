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
  /// What twice the depth of its LCA with a centre must reach, for any ball.
  std::uint32_t least_needed;
  /// The window in which a centre must lie.
  Place first;
  Place last;

  bool admits(Place centre) const { return centre - first <= last - first; }
};
using Query = std::array<QueryEnd, 2>;

/// Eight recovered edges, side by side.
struct EdgeBlock {
  static constexpr std::size_t kLanes = 8;
  using Column = std::array<std::uint32_t, kLanes>;

  std::array<Column, 2> centre;
  /// A ball reaches from depth `top` to `top + diameter`.
  std::array<Column, 2> top;
  Column diameter;
};

struct Passed {
  const EdgeBlock* block;
  /// A bit for each edge that passes, or 0 if no block has one.
  unsigned lanes;
};

/// The first block with an edge that passes. A lane of zeros never does.
using WindowScan = Passed (*)(const EdgeBlock* from, const EdgeBlock* end, const Query& query);

WindowScan window_scan(Simd simd);

}  // namespace lgrass::detail
