// Marking by asking a cover index, in independent tasks.
//
// A crossing edge covers only edges with its own LCA (Lemma 1), and of the crossing ones only those
// between the same two children of the LCA. So that pair of children names a task, and the first
// round settles every crossing edge as if there were no others.
//
// A non-crossing edge (l, v) can be covered from any pair under l, and its balls of radius 1 reach
// edges whose LCA is l, l's parent, or l's child toward v. Those three LCAs are tied together, and
// the second round goes through each set of tied LCAs by rank. It trusts a pair's answers up to the
// first one that a non-crossing edge overturns, and asks again for that pair from there.
#include "host/contest/recover/cover_index.hpp"
#include "host/contest/recover/subtasks.hpp"
#include "host/runtime/disjoint_sets.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kLookAhead = 8;
constexpr std::uint64_t kNonCrossing = 0;

// A task's edges lie all over the batch and the tree, so they are fetched ahead across tasks.
class Walk {
 public:
  Walk(const CoverTree& tree, const Batch& batch, const Subtasks& tasks)
      : tree_(tree), batch_(batch), end_(tasks.members().end()) {}

  const Candidate& edge_of(const Subtasks::Member& member) const {
    if (end_ - &member > static_cast<std::ptrdiff_t>(2 * kLookAhead)) {
      __builtin_prefetch(&batch_.edges[(&member)[2 * kLookAhead].rank]);
      const Candidate& soon = batch_.edges[(&member)[kLookAhead].rank];
      for (const Place place : {soon.u, soon.v}) {
        __builtin_prefetch(&tree_.forest.nodes[place]);
        __builtin_prefetch(&tree_.lca.entries[place]);
      }
    }
    return batch_.edges[member.rank];
  }

 private:
  const CoverTree& tree_;
  const Batch& batch_;
  const Subtasks::Member* end_;
};

// make_settler() gives each bundle of tasks its own state.
template <class MakeSettler>
void for_each_task(const Team& team, const Batch& batch, const Subtasks& tasks,
                   const MakeSettler& make_settler) {
  const std::size_t members = tasks.members().size();
  const std::size_t bundles = team.tasks_for(members, Team::kGrain / 16);
  team.for_tasks(bundles, [&](std::size_t bundle, std::size_t /*worker*/) {
    auto settle = make_settler();
    const Range mine = tasks.starting_in(slice(members, bundles, bundle));
    for (std::size_t i = mine.begin; i < mine.end; ++i) {
      const Span<const Subtasks::Member> task = tasks[i];
      if (task.size() > 1 && task[task.size() - 1].rank >= batch.already_recovered) settle(task);
    }
  });
}

// Returns the tasks.
Subtasks settle_crossing(const Context& context, const CoverTree& tree, const Batch& batch,
                         Span<std::uint8_t> covered) {
  Subtasks tasks(context, batch.edges.size(), [&batch, lca = tree.lca](std::size_t rank) {
    if (rank + kLookAhead < batch.edges.size()) {
      const Candidate& soon = batch.edges[rank + kLookAhead];
      for (const Place place : {soon.u, soon.v, soon.lca | (kLcaBlock - 1)}) {
        __builtin_prefetch(lca.entries + std::min(place, soon.v));
      }
    }
    const Candidate& edge = batch.edges[rank];
    const std::uint64_t key = edge.is_crossing()
                                  ? std::uint64_t{lca.branch_toward(edge.lca, edge.u)} << 32 |
                                        lca.branch_toward(edge.lca, edge.v)
                                  : kNonCrossing;
    return Subtasks::Member{key, static_cast<std::uint32_t>(rank)};
  });
  const Walk walk(tree, batch, tasks);
  for_each_task(context.team, batch, tasks, [&] {
    return [&, index = CoverIndex(tree, context.simd)](Span<const Subtasks::Member> task) mutable {
      if (task[0].key == kNonCrossing) return;
      index.clear();
      for (const Subtasks::Member& member : task) {
        const Candidate& edge = walk.edge_of(member);
        if (member.rank >= batch.already_recovered && index.covers(edge.u, edge.v)) {
          covered[member.rank] = 1;
        } else {
          index.add(edge);
        }
      }
    };
  });
  return tasks;
}

// Whether the first round's answers still hold. A pair has one LCA, so one thread sees all of it.
class Trust {
 public:
  Trust(const Context& context, const Subtasks& pairs)
      : pair_of_(context.buffer<std::uint32_t>(pairs.members().size())),
        lost_(context.filled<std::uint8_t>(pairs.size(), 0)) {
    context.team.for_ranges(pair_of_.size(), [&](Range members) {
      const Range mine = pairs.starting_in(members);
      for (std::size_t pair = mine.begin; pair < mine.end; ++pair) {
        for (const Subtasks::Member& member : pairs[pair])
          pair_of_[member.rank] = static_cast<std::uint32_t>(pair);
        lost_[pair] = pairs[pair][0].key == kNonCrossing ? 1 : 0;
      }
    });
  }

  bool holds_for(std::size_t rank) const { return lost_[pair_of_[rank]] == 0; }
  void lose_for(std::size_t rank) const { lost_[pair_of_[rank]] = 1; }

 private:
  Buffer<std::uint32_t> pair_of_;
  Buffer<std::uint8_t> lost_;
};

Subtasks group_by_tied_lcas(const Context& context, const CoverTree& tree,
                            Span<const Candidate> edges, Span<const std::uint32_t> non_crossing) {
  const SharedSets sets(context, tree.forest.nodes.size());
  const Buffer<std::uint8_t> is_tied = context.filled<std::uint8_t>(tree.forest.nodes.size(), 0);
  const auto tie = [&](std::size_t i) {
    const Candidate& edge = edges[non_crossing[i]];
    for (const Place near :
         {edge.lca, tree.forest.nodes[edge.lca].parent, tree.lca.branch_toward(edge.lca, edge.v)}) {
      if (near == kTop) continue;
      atomic_store<std::uint8_t>(is_tied[near], 1);
      sets.unite(edge.lca, near, std::less<>());
    }
  };
  context.team.for_each(non_crossing.size(), tie, Team::kGrain / 8);
  const Buffer<std::uint32_t> ranks = indices_where(
      context, edges.size(), [&](std::size_t rank) { return is_tied[edges[rank].lca] != 0; });
  return {context, ranks.size(), [&](std::size_t i) {
            return Subtasks::Member{sets.find(edges[ranks[i]].lca), ranks[i]};
          }};
}

class TiedPass {
 public:
  TiedPass(const CoverTree& tree, const Batch& batch, const Trust& trust, Simd simd,
           Span<std::uint8_t> covered)
      : batch_(batch),
        trust_(trust),
        covered_(covered),
        all_(tree, simd),
        non_crossing_(tree, simd) {}

  void operator()(Span<const Subtasks::Member> task) {
    all_.clear();
    non_crossing_.clear();
    for (const Subtasks::Member& member : task) {
      std::uint8_t& covered = covered_[member.rank];
      const bool trusted = trust_.holds_for(member.rank);
      if (trusted && covered != 0) continue;
      const Candidate& edge = batch_.edges[member.rank];
      if (member.rank >= batch_.already_recovered) {
        covered = either_way(trusted ? non_crossing_ : all_, edge) ? 1 : 0;
      }
      if (covered != 0) {
        if (trusted) trust_.lose_for(member.rank);
        continue;
      }
      all_.add(edge);
      if (!edge.is_crossing()) non_crossing_.add(edge);
    }
  }

 private:
  static bool either_way(const CoverIndex& index, const Candidate& edge) {
    return index.covers(edge.u, edge.v) || index.covers(edge.v, edge.u);
  }

  const Batch& batch_;
  const Trust& trust_;
  Span<std::uint8_t> covered_;
  CoverIndex all_;
  CoverIndex non_crossing_;
};

}  // namespace

void mark_by_queries(const Context& context, const CoverTree& tree, const Batch& batch,
                     Span<std::uint8_t> covered) {
  std::optional<Subtasks> pairs = settle_crossing(context, tree, batch, covered);
  const Buffer<std::uint32_t> non_crossing =
      indices_where(context, batch.edges.size(),
                    [&](std::size_t rank) { return !batch.edges[rank].is_crossing(); });
  if (non_crossing.empty()) return;
  const Trust trust(context, *pairs);
  pairs.reset();
  const Subtasks tasks = group_by_tied_lcas(context, tree, batch.edges, non_crossing);
  for_each_task(context.team, batch, tasks,
                [&] { return TiedPass(tree, batch, trust, context.simd, covered); });
}

}  // namespace lgrass::detail
