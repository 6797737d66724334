// Answers "does one of these recovered edges cover (x, y)?" without building a ball.
//
// x is within beta of u exactly when 2 * depth(lca(x, u)) >= depth(x) + depth(u) - beta. Call
// depth(u) - beta the ball's top. That LCA is also at most beta above x. LCAs with x only get
// shallower as u moves away in preorder, so a centre that would fail even with the index's least
// top and largest beta rules out every place beyond it. Each failed test thus narrows a window
// around x, or around y; in a shallow tree a few steps up give that window at once. Vector
// instructions skip the newest edges that lie outside. Once scans have cost as much, those edges go
// into a k-d tree, where a box is skipped if even its nearest place fails. Every filter is a
// necessary condition, and what passes is tested exactly.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/contest/recover/marker.hpp"
#include "host/contest/recover/queries/window_scan.hpp"

namespace lgrass::detail {

class CoverIndex {
 public:
  CoverIndex(const CoverTree& tree, Simd simd);

  void clear();
  bool empty() const { return recent_count_ == 0 && archive_.empty(); }
  /// All edges between two clear() calls are in one component.
  void add(Place u, Place v, std::uint32_t beta);
  /// Is x in the ball around some edge's u, and y in the ball around the same edge's v?
  bool covers(Place x, Place y) { return !empty() && ask(x, y); }

  /// Moves every edge into the k-d trees.
  void archive_recent();
  /// covers() for the edges that are there. Threads may ask at once.
  bool archive_covers(Place x, Place y) const;

 private:
  struct BallPair {
    std::array<Place, 2> centre;
    std::array<std::uint32_t, 2> top;
    std::uint32_t beta;
  };
  struct Box {
    std::array<Place, 2> low;
    std::array<Place, 2> high;
    std::array<std::uint32_t, 2> least_top;
    std::uint32_t most_beta;
  };
  /// A balanced k-d tree, with node i's children at 2i and 2i + 1.
  struct KdTree {
    std::vector<BallPair> pairs;
    std::vector<Box> boxes;
  };

  bool ask(Place x, Place y);
  /// Nothing if a place lies above every ball.
  std::optional<Query> query_for(Place x, Place y) const;
  bool search_archive(Query& query) const;
  /// Near the top, the subtree that a centre must lie in is a few hops away; else every place.
  QueryEnd first_window(Place place, std::uint32_t least_top) const;
  /// Is twice the depth of the LCA at least `needed`? A failure may narrow the window.
  bool reaches(QueryEnd& end, Place centre, std::uint32_t needed) const;
  bool holds(const BallPair& pair, Query& query) const;
  bool scan_recent(Query& query, std::size_t& cost) const;
  bool search(const KdTree& tree, std::size_t node, Range range, Query& query) const;
  static BallPair pair_in(const EdgeBlock& block, std::size_t lane);
  static void build(KdTree& tree, std::size_t node, Range range);

  const CoverTree& tree_;
  WindowScan scan_;
  std::vector<EdgeBlock> recent_;
  std::size_t recent_count_ = 0;
  /// What scans of the recent edges have cost beyond searches.
  std::size_t overspent_ = 0;
  std::array<std::uint32_t, 2> least_top_{};
  std::uint32_t most_beta_ = 0;
  /// Sizes fall by more than half each, so an edge is rebuilt a logarithmic number of times.
  std::vector<KdTree> archive_;
};

}  // namespace lgrass::detail
