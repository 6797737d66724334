// Answers "does one of these recovered edges cover (x, y)?" without building a ball.
//
// x is within beta of u exactly when 2 * depth(lca(x, u)) >= depth(x) + depth(u) - beta. Call
// depth(u) - beta the ball's top. The least top in the index gives a depth that the LCA must reach,
// so u lies in the subtree of x's ancestor at that depth: an interval of places. With the same for
// y, that is a rectangle, which vector instructions test against the newest edges. Older edges go
// into k-d trees, where a box is also skipped if even its nearest place and least top fail the
// inequality. Every filter is a necessary condition, and what passes gets the exact test.
#pragma once

#include <array>
#include <vector>

#include "host/recover/marker.hpp"
#include "host/recover/window_scan.hpp"

namespace lgrass::detail {

class CoverIndex {
 public:
  CoverIndex(const CoverTree& tree, Simd simd) : tree_(tree), scan_(window_scan(simd)) {}

  void clear();
  /// All edges between two clear() calls are in one component.
  void add(const Candidate& edge);
  /// Is x in the ball around some edge's u, and y in the ball around the same edge's v?
  bool covers(Place x, Place y) const;

 private:
  struct BallPair {
    std::array<Place, 2> centre;
    std::array<std::uint32_t, 2> top;
  };
  struct Box {
    std::array<Place, 2> low;
    std::array<Place, 2> high;
    std::array<std::uint32_t, 2> least_top;
  };
  /// A balanced k-d tree, with node i's children at 2i and 2i + 1.
  struct KdTree {
    std::vector<BallPair> pairs;
    std::vector<Box> boxes;
  };

  bool reaches(Place place, std::uint32_t depth, Place centre, std::uint32_t top) const {
    return 2 * tree_.depth(tree_.lca(place, centre)) >= depth + top;
  }
  bool holds(const BallPair& pair, const Query& query) const;
  bool search(const KdTree& tree, std::size_t node, Range range, const Query& query) const;
  BallPair recent(std::size_t index) const;
  void archive_recent();
  static void build(KdTree& tree, std::size_t node, Range range);

  const CoverTree& tree_;
  WindowScan scan_;
  RecentEdges recent_{};
  std::array<std::uint32_t, 2> least_top_{};
  /// Sizes are distinct powers of two, falling: an edge is rebuilt a logarithmic number of times.
  std::vector<KdTree> archive_;
};

}  // namespace lgrass::detail
