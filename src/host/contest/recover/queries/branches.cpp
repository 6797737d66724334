// The second round of query_marker.cpp: do wide edges cover the non-crossing ones?
#include "host/contest/recover/queries/cover_index.hpp"
#include "host/contest/recover/queries/marking.hpp"

namespace lgrass::detail {
namespace {

using Member = Subtasks::Member;

// Can the edge cover a non-crossing one into the branch of `far`? Its other ball must hold the LCA.
bool serves_branch(const Marking& marking, const Candidate& edge, Place near, Place far,
                   Place branch) {
  const CoverTree& tree = marking.tree;
  return marking.has_role(branch, kBranch) && tree.depth(near) <= tree.depth(far) &&
         tree.beta(edge) > 1;
}

Subtasks group_by_branch(const Team& team, const Marking& marking) {
  const Span<const Candidate> edges = marking.batch.edges;
  // Each edge has two turns, since it may serve both of its branches.
  const Array<Member> members =
      gather<Member>(team, 2 * edges.size(), [&](Range turns, Member* out) {
        for (std::size_t turn = turns.begin; turn < turns.end; ++turn) {
          const auto rank = static_cast<std::uint32_t>(turn / 2);
          const Candidate& edge = edges[rank];
          if (!marking.has_role(edge.lca, kUpperEnd) || marking.fates[rank] == kCovered) continue;
          const Branches branches = marking.branches[rank];
          if (turn % 2 == 0) {
            if (serves_branch(marking, edge, edge.v, edge.u, branches.u))
              *out++ = {branches.u, rank};
          } else if (edge.is_crossing() ? serves_branch(marking, edge, edge.u, edge.v, branches.v)
                                        : marking.is_new(rank)) {
            *out++ = {branches.v, rank};
          }
        }
        return out;
      });
  return {team, members.size(), [&](std::size_t i) { return members[i]; }};
}

class BranchAsker {
 public:
  BranchAsker(const Marking& marking, const Subtasks& branches, Simd simd)
      : marking_(marking),
        branches_(branches),
        sure_(marking.tree, simd),
        unsure_(marking.tree, simd) {}

  /// Answers for a range of the members, which may begin in the middle of a branch.
  void answer(Range range) {
    const Span<const Member> members = branches_.members();
    const auto is_earlier = [&](const Member& member) {
      return member.key < members[range.begin].key;
    };
    for (const Member* member = std::partition_point(members.begin(), members.end(), is_earlier);
         member != &members[range.begin]; ++member) {
      if (marking_.branches[member->rank].u != kTop) add(*member);
    }
    for (std::size_t i = range.begin; i < range.end; ++i) {
      if (i > range.begin && members[i].key != members[i - 1].key) {
        sure_.clear();
        unsure_.clear();
      }
      const Candidate& edge = marking_.edge_of(branches_, members[i]);
      if (edge.is_crossing()) {
        add(members[i]);
      } else if (sure_.covers(edge.u, edge.v)) {
        marking_.fates[members[i].rank] = kCovered;
      } else if (unsure_.covers(edge.u, edge.v)) {
        marking_.fates[members[i].rank] = kInWideDoubt;
      }
    }
  }

 private:
  void add(const Member& member) {
    const Candidate& edge = marking_.batch.edges[member.rank];
    const Place far = member.key == marking_.branches[member.rank].v ? edge.v : edge.u;
    (marking_.fates[member.rank] == kRecovered ? sure_ : unsure_)
        .add(edge.u ^ edge.v ^ far, far, marking_.tree.beta(edge));
  }

  const Marking& marking_;
  const Subtasks& branches_;
  CoverIndex sure_;
  CoverIndex unsure_;
};

}  // namespace

void ask_branches(const Team& team, const Marking& marking) {
  const Subtasks branches = group_by_branch(team, marking);
  if (branches.members().empty()) return;
  team.for_ranges(
      branches.members().size(),
      [&](Range range) { BranchAsker(marking, branches, team.simd()).answer(range); },
      Team::kGrain / 16);
}

}  // namespace lgrass::detail
