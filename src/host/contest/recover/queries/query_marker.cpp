// Marking by asking cover indexes, in three rounds of independent tasks.
//
// A crossing edge covers only edges with its own LCA (Lemma 1): crossing ones between the same two
// children of the LCA, and non-crossing ones into either of those branches. A non-crossing edge has
// radius 1. Of the crossing edges it covers only those of radius 1 with its own LCA.
//
// 1. Each pair of branches is gone through by rank. An edge that a non-crossing one may cover is
// left
//    in doubt, and so is any that an edge in doubt covers. All other answers are final.
// 2. Each non-crossing edge asks the wide edges, those of radius 2 or more, that end in its branch.
//    No answer depends on another, so threads share even one branch.
// 3. The doubts are settled by rank. Around a ground node this is one task, but nearly all that it
//    has left to ask is about edges of radius 1, which takes constant time.
#include "host/contest/recover/queries/marking.hpp"
#include "host/runtime/atomic.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kLookAhead = 8;

Array<Branches> branches_of(const Team& team, const LcaView lca, Span<const Candidate> edges) {
  Array<Branches> branches(edges.size());
  const auto find = [&](std::size_t rank) {
    if (rank + kLookAhead < edges.size()) {
      const Candidate& soon = edges[rank + kLookAhead];
      for (const Place place : {soon.u, soon.v, soon.lca | (kLcaBlock - 1)}) {
        __builtin_prefetch(lca.entries + std::min(place, soon.v));
      }
    }
    const Candidate& edge = edges[rank];
    branches[rank] = {edge.is_crossing() ? lca.branch_toward(edge.lca, edge.u) : kTop,
                      lca.branch_toward(edge.lca, edge.v)};
  };
  team.for_each(edges.size(), find, Team::kGrain / 8);
  return branches;
}

Array<std::uint8_t> roles_of(const Team& team, const Marking& marking,
                             Span<const std::uint32_t> non_crossing) {
  const Span<const TreeNode> nodes = marking.tree.forest.nodes;
  Array<std::uint8_t> roles = team.filled<std::uint8_t>(nodes.size(), 0);
  const auto note = [&](std::size_t i) {
    const Candidate& edge = marking.batch.edges[non_crossing[i]];
    atomic_set_bits<std::uint8_t>(roles[edge.lca], kUpperEnd);
    atomic_set_bits<std::uint8_t>(roles[marking.branches[non_crossing[i]].v], kBranch);
    atomic_set_bits<std::uint8_t>(roles[edge.v], kLowerEndOrItsParent);
    atomic_set_bits<std::uint8_t>(roles[nodes[edge.v].parent], kLowerEndOrItsParent);
  };
  team.for_each(non_crossing.size(), note, Team::kGrain / 8);
  return roles;
}

// A necessary condition for a non-crossing edge to cover this one.
bool is_threatened(const Marking& marking, std::size_t rank) {
  const Candidate& edge = marking.batch.edges[rank];
  if (!edge.is_crossing()) return true;
  const auto is_near_lower_end = [&](Place place) {
    return marking.has_role(place, kLowerEndOrItsParent) ||
           marking.has_role(marking.tree.forest.nodes[place].parent, kLowerEndOrItsParent);
  };
  const Branches branches = marking.branches[rank];
  return (branches.u == edge.u || branches.v == edge.v) && marking.has_role(edge.lca, kUpperEnd) &&
         (is_near_lower_end(edge.u) || is_near_lower_end(edge.v));
}

}  // namespace

void mark_by_queries(const Team& team, const CoverTree& tree, const Batch& batch,
                     Span<std::uint8_t> covered) {
  const Array<Branches> branches = branches_of(team, tree.lca, batch.edges);
  Marking marking{tree, batch, covered, branches, {}};
  const Array<std::uint32_t> non_crossing = indices_where(
      team, branches.size(), [&](std::size_t rank) { return branches[rank].u == kTop; });
  if (non_crossing.empty()) return settle_pairs(team, marking);

  const Array<std::uint8_t> roles = roles_of(team, marking, non_crossing);
  marking.roles = roles;
  team.for_each(branches.size() - batch.already_recovered, [&](std::size_t i) {
    const std::size_t rank = batch.already_recovered + i;
    if (is_threatened(marking, rank)) covered[rank] = kInDoubt;
  });
  settle_pairs(team, marking);
  ask_branches(team, marking);
  settle_doubts(team, marking, non_crossing);
}

}  // namespace lgrass::detail
