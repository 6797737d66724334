// The third round of query_marker.cpp.
//
// The balls of a non-crossing edge (l, v) reach edges whose LCA is l, and non-crossing ones from
// l's parent or l's child toward v. Those LCAs are tied together, and each set of tied LCAs is a
// task.
#include <unordered_map>

#include "host/contest/recover/queries/cover_index.hpp"
#include "host/contest/recover/queries/marking.hpp"
#include "host/contest/recover/queries/narrow_index.hpp"
#include "host/runtime/disjoint_sets.hpp"

namespace lgrass::detail {
namespace {

bool is_narrow(const Marking& marking, std::size_t rank) {
  const Candidate& edge = marking.batch.edges[rank];
  const Branches branches = marking.branches[rank];
  return branches.u == kTop || branches.u == edge.u || branches.v == edge.v;
}

// The edges in doubt, and the recovered ones of radius 1 that might cover them.
Subtasks group_by_tied_lcas(const Team& team, const Marking& marking,
                            Span<const std::uint32_t> non_crossing) {
  const Span<const Candidate> edges = marking.batch.edges;
  const Span<const TreeNode> nodes = marking.tree.forest.nodes;
  const SharedSets sets(team, nodes.size());
  const auto tie = [&](std::size_t i) {
    const std::uint32_t rank = non_crossing[i];
    if (marking.fates[rank] == kCovered) return;
    const Place lca = edges[rank].lca;
    for (const Place near : {nodes[lca].parent, marking.branches[rank].v}) {
      if (near != kTop && marking.has_role(near, kUpperEnd)) sets.unite(lca, near, std::less<>());
    }
  };
  team.for_each(non_crossing.size(), tie, Team::kGrain / 8);
  const Array<std::uint32_t> ranks = indices_where(team, edges.size(), [&](std::size_t rank) {
    if (marking.fates[rank] != kRecovered) return marking.fates[rank] != kCovered;
    return is_narrow(marking, rank) && marking.has_role(edges[rank].lca, kUpperEnd);
  });
  return {team, ranks.size(), [&](std::size_t i) {
            return Subtasks::Member{sets.find(edges[ranks[i]].lca), ranks[i]};
          }};
}

class DoubtSettler {
 public:
  DoubtSettler(const Marking& marking, const Subtasks& tasks, Simd simd)
      : marking_(marking), tasks_(tasks), simd_(simd), narrow_(marking.tree.forest) {}

  void operator()(Span<const Subtasks::Member> task) {
    constexpr std::ptrdiff_t kLookAhead = 8;
    narrow_.clear();
    if (!wide_by_branch_.empty()) wide_by_branch_ = WideByBranch();
    for (const Subtasks::Member& member : task) {
      if (task.end() - &member > kLookAhead) {
        const Candidate& soon = marking_.batch.edges[(&member)[kLookAhead].rank];
        narrow_.prefetch(soon.u, soon.v);
      }
      const Candidate& edge = marking_.edge_of(tasks_, member);
      const Branches branches = marking_.branches[member.rank];
      std::uint8_t& fate = marking_.fates[member.rank];
      const bool is_covered = (fate != kRecovered && narrow_.covers(edge.u, edge.v)) ||
                              (fate == kInWideDoubt && wide_at(branches.v).covers(edge.u, edge.v));
      fate = is_covered ? kCovered : kRecovered;
      if (is_covered) continue;
      if (is_narrow(marking_, member.rank)) {
        narrow_.add(edge.u, edge.v);
      } else {
        wide_at(branches.v).add(edge.u, edge.v, marking_.tree.beta(edge));
        wide_at(branches.u).add(edge.v, edge.u, marking_.tree.beta(edge));
      }
    }
  }

 private:
  using WideByBranch = std::unordered_map<Place, CoverIndex>;

  /// Its edges have their second end in the branch.
  CoverIndex& wide_at(Place branch) {
    return wide_by_branch_.try_emplace(branch, marking_.tree, simd_).first->second;
  }

  const Marking& marking_;
  const Subtasks& tasks_;
  Simd simd_;
  NarrowIndex narrow_;
  WideByBranch wide_by_branch_;
};

}  // namespace

void settle_doubts(const Team& team, const Marking& marking,
                   Span<const std::uint32_t> non_crossing) {
  const Subtasks tasks = group_by_tied_lcas(team, marking, non_crossing);
  marking.for_each_task(team, tasks, [&] { return DoubtSettler(marking, tasks, team.simd()); });
}

}  // namespace lgrass::detail
