// The paper's marking (sections 3.1 and 4.2): split the edges into subtasks, settle each with
// Algorithms 4 and 5, and correct the result with Algorithm 6.
#include <optional>

#include "host/contest/recover/crossing_marks.hpp"
#include "host/contest/recover/non_crossing.hpp"
#include "host/contest/tree/root_subtrees.hpp"

namespace lgrass::detail {
namespace {

// F(u, v). A subtree's index is its first place: the values are only sorted, so gaps do no harm.
class Partition {
 public:
  Partition(const Team& team, const RootedForest& forest)
      : forest_(forest), subtrees_(team, forest) {}

  /// The paper's N.
  std::uint64_t at_root() const { return forest_.nodes.size(); }

  std::uint64_t operator()(const Candidate& edge) const {
    if (forest_.nodes[edge.lca].depth != kRootDepth) return edge.lca;
    if (!edge.is_crossing()) return at_root();
    const std::uint64_t larger = subtrees_[edge.v];
    return at_root() + 1 + larger * (larger - 1) / 2 + subtrees_[edge.u];
  }

  Place subtree_of(Place place) const { return subtrees_[place]; }

 private:
  const RootedForest& forest_;
  RootSubtrees subtrees_;
};

// Greedy scheduling: the largest subtask first, each to the next free thread. Small ones go in
// bundles, since claiming a task costs a cache miss. Those with the key `left_out` stay as they
// are.
void settle_subtasks(const Team& team, const CoverTree& tree, const Batch& batch,
                     const Subtasks& subtasks, std::optional<std::uint64_t> left_out,
                     Span<std::uint8_t> marked) {
  constexpr std::size_t kBundleEdges = 128;
  std::vector<Range> bundles;
  std::vector<std::pair<std::size_t, std::size_t>> by_size;
  for (std::size_t next = 0; next < subtasks.size();) {
    const std::size_t first = next;
    std::size_t edges = 0;
    while (next < subtasks.size() && edges < kBundleEdges) edges += subtasks[next++].size();
    by_size.emplace_back(edges, bundles.size());
    bundles.push_back({first, next});
  }
  std::sort(by_size.rbegin(), by_size.rend());

  const Span<const Subtasks::Member> members = subtasks.members();
  const Array<std::uint8_t> by_member = team.filled<std::uint8_t>(members.size(), 0);
  std::vector<Padded<CrossingMarks>> workers(team.size(), {{tree, batch, team.simd()}});
  team.for_tasks(bundles.size(), [&](std::size_t task, std::size_t worker) {
    const Range bundle = bundles[by_size[task].second];
    for (std::size_t i = bundle.begin; i < bundle.end; ++i) {
      if (subtasks[i][0].key == left_out) continue;
      workers[worker].value.settle(subtasks[i],
                                   by_member.data() + (subtasks[i].data() - members.data()));
    }
  });
  for (std::size_t i = 0; i < members.size(); ++i) marked[members[i].rank] |= by_member[i];
}

template <class KeyOf>
Subtasks group_by(const Team& team, const Batch& batch, const KeyOf& key_of) {
  return {team, batch.edges.size(), [&](std::size_t rank) {
            return Subtasks::Member{key_of(batch.edges[rank]), static_cast<std::uint32_t>(rank)};
          }};
}

// An edge from the root into one of its subtrees can be covered by any crossing edge at the root
// that ends there. So each subtree that has such an edge is a subtask of a second wave.
Subtasks group_by_root_subtree(const Team& team, const CoverTree& tree, const Batch& batch,
                               const Partition& partition, Span<const Subtasks::Member> at_root) {
  using Member = Subtasks::Member;
  const std::size_t places = at_root.empty() ? 0 : tree.forest.nodes.size();
  const Array<std::uint8_t> is_entered = team.filled<std::uint8_t>(places, 0);
  for (const Member& member : at_root)
    is_entered[partition.subtree_of(batch.edges[member.rank].v)] = 1;
  const auto select = [&](Range ends, Member* out) {
    for (std::size_t end = ends.begin; end < ends.end; ++end) {
      const Candidate& edge = batch.edges[end / 2];
      if (tree.depth(edge.lca) != kRootDepth) continue;
      const Place subtree = partition.subtree_of(end % 2 == 0 ? edge.u : edge.v);
      if (is_entered[subtree] != 0) *out++ = {subtree, static_cast<std::uint32_t>(end / 2)};
    }
    return out;
  };
  const Array<Member> members =
      gather<Member>(team, at_root.empty() ? 0 : 2 * batch.edges.size(), select);
  return {team, members.size(), [&](std::size_t i) { return members[i]; }};
}

}  // namespace

void mark_by_lca(const Team& team, const CoverTree& tree, const Batch& batch,
                 Span<std::uint8_t> covered) {
  const Subtasks subtasks =
      group_by(team, batch, [](const Candidate& edge) { return std::uint64_t{edge.lca}; });
  settle_subtasks(team, tree, batch, subtasks, std::nullopt, covered);
  const auto peers_of = [&](const Candidate& edge) { return subtasks.with_key(edge.lca); };
  recover_non_crossing(tree, batch, peers_of, covered);
}

void mark_by_partition(const Team& team, const CoverTree& tree, const Batch& batch,
                       Span<std::uint8_t> covered) {
  const Partition partition(team, tree.forest);
  const Subtasks subtasks = group_by(team, batch, partition);
  settle_subtasks(team, tree, batch, subtasks, partition.at_root(), covered);
  const Subtasks by_subtree =
      group_by_root_subtree(team, tree, batch, partition, subtasks.with_key(partition.at_root()));
  settle_subtasks(team, tree, batch, by_subtree, std::nullopt, covered);
  const auto peers_of = [&](const Candidate& edge) {
    const std::uint64_t key = partition(edge);
    return key == partition.at_root() ? by_subtree.with_key(partition.subtree_of(edge.v))
                                      : subtasks.with_key(key);
  };
  recover_non_crossing(tree, batch, peers_of, covered);
}

}  // namespace lgrass::detail
