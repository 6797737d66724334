// Marking by asking, in independent tasks that need no correction afterwards.
//
// A crossing edge covers only edges with its own LCA (Lemma 1), and of the crossing ones only those
// between the same two children of the LCA. So that pair of children names a task. A non-crossing
// edge (l, v) can be covered from any pair under l, and its balls of radius 1 reach edges whose LCA
// is l, l's parent, or l's child toward v. Those three LCAs are tied together, and all the edges of
// a set of tied LCAs make one task. Each task then runs the plain greedy pass on a cover index.
#include <optional>

#include "host/recover/cover_index.hpp"
#include "host/recover/subtasks.hpp"
#include "host/tree/disjoint_sets.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kLookAhead = 8;

class TiedLcas {
 public:
  TiedLcas(const Context& context, const RootedForest& forest, Span<const Candidate> edges) {
    const Buffer<std::uint32_t> non_crossing = indices_where(
        context, edges.size(), [&](std::size_t rank) { return !edges[rank].is_crossing(); });
    if (non_crossing.empty()) return;
    sets_.emplace(context, forest.nodes.size());
    is_tied_ = context.filled<std::uint8_t>(forest.nodes.size(), 0);
    const auto tie = [&](std::size_t i) {
      const Candidate& edge = edges[non_crossing[i]];
      for (const Place near :
           {edge.lca, forest.nodes[edge.lca].parent, forest.branch_toward(edge.lca, edge.v)}) {
        if (near == kTop) continue;
        atomic_store<std::uint8_t>(is_tied_[near], 1);
        sets_->unite(edge.lca, near, std::less<>());
      }
    };
    context.team.for_each(non_crossing.size(), tie, Team::kGrain / 8);
  }

  bool contains(Place lca) const { return sets_.has_value() && is_tied_[lca] != 0; }
  Place leader(Place lca) const { return sets_->find(lca); }

 private:
  std::optional<SharedSets> sets_;
  Buffer<std::uint8_t> is_tied_;
};

// A pair of children has two different halves; a set of tied LCAs has its leader in both.
std::uint64_t task_key(Place high, Place low) { return std::uint64_t{high} << 32 | low; }
bool is_tied_task(std::uint64_t key) { return key >> 32 == static_cast<Place>(key); }

void settle(const CoverTree& tree, const Batch& batch, Span<const Subtasks::Member> task,
            const Subtasks::Member* last_member, CoverIndex& index, Span<std::uint8_t> covered) {
  const bool has_choice = task.size() > 1 && task[task.size() - 1].rank >= batch.already_recovered;
  const bool either_way = is_tied_task(task[0].key);
  index.clear();
  for (const Subtasks::Member& member : task) {
    if (last_member - &member >= static_cast<std::ptrdiff_t>(2 * kLookAhead)) {
      __builtin_prefetch(&batch.edges[(&member)[2 * kLookAhead].rank]);
      const Candidate& soon = batch.edges[(&member)[kLookAhead].rank];
      for (const Place place : {soon.u, soon.v}) {
        __builtin_prefetch(&tree.forest.nodes[place]);
        __builtin_prefetch(&tree.lca.entries[place]);
      }
    }
    if (!has_choice) continue;
    const Candidate& edge = batch.edges[member.rank];
    if (member.rank >= batch.already_recovered &&
        (index.covers(edge.u, edge.v) || (either_way && index.covers(edge.v, edge.u)))) {
      covered[member.rank] = 1;
    } else {
      index.add(edge);
    }
  }
}

}  // namespace

void mark_by_queries(const Context& context, const CoverTree& tree, const Batch& batch,
                     Span<std::uint8_t> covered) {
  const TiedLcas tied(context, tree.forest, batch.edges);
  const Subtasks tasks(context, batch.edges.size(), [&](std::size_t rank) {
    if (rank + kLookAhead < batch.edges.size()) {
      __builtin_prefetch(&tree.forest.nodes[batch.edges[rank + kLookAhead].lca + 1]);
    }
    const Candidate& edge = batch.edges[rank];
    if (tied.contains(edge.lca)) return task_key(tied.leader(edge.lca), tied.leader(edge.lca));
    return task_key(tree.forest.branch_toward(edge.lca, edge.u),
                    tree.forest.branch_toward(edge.lca, edge.v));
  });

  const std::size_t bundles = context.team.tasks_for(batch.edges.size(), Team::kGrain / 16);
  context.team.for_tasks(bundles, [&](std::size_t bundle, std::size_t /*worker*/) {
    CoverIndex index(tree, context.simd);
    const Range mine = tasks.starting_in(slice(batch.edges.size(), bundles, bundle));
    for (std::size_t task = mine.begin; task < mine.end; ++task) {
      settle(tree, batch, tasks[task], tasks.members().end() - 1, index, covered);
    }
  });
}

}  // namespace lgrass::detail
