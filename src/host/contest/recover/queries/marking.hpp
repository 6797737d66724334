// What the rounds of mark_by_queries() share. query_marker.cpp has the method.
#pragma once

#include "host/contest/recover/marker.hpp"
#include "host/contest/recover/subtasks.hpp"

namespace lgrass::detail {

/// The first two are final, and are what a marker answers.
enum Fate : std::uint8_t {
  kRecovered,
  kCovered,
  /// Only an edge of radius 1 may yet cover it.
  kInDoubt,
  /// So may a wider one, which is in doubt itself.
  kInWideDoubt,
};

/// What a place is to the batch's non-crossing edges, as bits.
enum Role : std::uint8_t {
  kUpperEnd = 1,
  kLowerEndOrItsParent = 2,
  kBranch = 4,
};

/// The children of an edge's LCA toward its ends. A non-crossing edge has kTop for u.
struct Branches {
  Place u;
  Place v;
};

struct Marking {
  const CoverTree& tree;
  const Batch& batch;
  /// By rank, as is the next.
  Span<std::uint8_t> fates;
  Span<Branches> branches;
  /// By place. Empty if every edge crosses.
  Span<const std::uint8_t> roles;

  bool has_role(Place place, Role role) const { return (roles[place] & role) != 0; }
  bool is_new(std::size_t rank) const { return rank >= batch.already_recovered; }

  /// A task's edges lie all over the batch and the tree, so they are fetched ahead across tasks.
  const Candidate& edge_of(const Subtasks& tasks, const Subtasks::Member& member) const {
    constexpr std::ptrdiff_t kLookAhead = 16;
    if (tasks.members().end() - &member > 2 * kLookAhead) {
      __builtin_prefetch(&batch.edges[(&member)[2 * kLookAhead].rank]);
      const Candidate& soon = batch.edges[(&member)[kLookAhead].rank];
      for (const Place place : {soon.u, soon.v}) {
        __builtin_prefetch(&tree.forest.nodes[place]);
        __builtin_prefetch(&tree.lca.entries[place]);
      }
    }
    return batch.edges[member.rank];
  }

  /// For the tasks that have something to settle. make_settler() gives each bundle its own state.
  template <class MakeSettler>
  void for_each_task(const Team& team, const Subtasks& tasks,
                     const MakeSettler& make_settler) const {
    const std::size_t members = tasks.members().size();
    const std::size_t bundles = team.tasks_for(members, Team::kGrain / 16);
    team.for_tasks(bundles, [&](std::size_t bundle, std::size_t /*worker*/) {
      auto settle = make_settler();
      const Range mine = tasks.starting_in(slice(members, bundles, bundle));
      for (std::size_t i = mine.begin; i < mine.end; ++i) {
        if (is_new(tasks[i][tasks[i].size() - 1].rank)) settle(tasks[i]);
      }
    });
  }
};

/// The three rounds, in their order.
void settle_pairs(const Team& team, const Marking& marking);
void ask_branches(const Team& team, const Marking& marking);
void settle_doubts(const Team& team, const Marking& marking,
                   Span<const std::uint32_t> non_crossing);

}  // namespace lgrass::detail
