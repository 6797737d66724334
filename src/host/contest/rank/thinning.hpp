// Drops edges that are sure to be covered, before they are ranked. On a mesh that is most of them.
//
// A wide edge, one of radius 2 or more, can be covered only by a crossing edge with its own LCA. So
// if the best crossing edge that is left at an LCA is wide, it is recovered, and what it covers can
// go. That is repeated while it pays. The edges of an LCA lie in one subtree, and stay in cache.
#pragma once

#include "host/contest/rank/cover_tree.hpp"
#include "host/contest/tree/effectiveness_order.hpp"

namespace lgrass::detail {

/// A candidate with its score's key.
struct ScoredEdge {
  std::uint64_t key;
  EdgeId edge;
  Place u;
  Place v;
  Place lca;

  Candidate candidate() const { return {edge, u, v, lca}; }
};

/// `edges` are a stretch of the ranking in any order, which is kept, and `recovered` are all the
/// recovered edges before it.
Array<ScoredEdge> thinned(const Team& team, const CoverTree& tree, const OrderView& effectiveness,
                          Span<const Candidate> recovered, Span<const ScoredEdge> edges);

}  // namespace lgrass::detail
