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
  Partition(const Context& context, const RootedForest& forest)
      : forest_(forest), subtrees_(context, forest) {}

  /// The paper's N.
  std::uint64_t at_root() const { return forest_.nodes.size(); }

  std::uint64_t operator()(const Candidate& edge) const {
    if (forest_.nodes[edge.lca].depth != kRootDepth) return edge.lca;
    if (!edge.is_crossing()) return at_root();
    const std::uint64_t larger = subtrees_[edge.v];
    return at_root() + 1 + larger * (larger - 1) / 2 + subtrees_[edge.u];
  }

 private:
  const RootedForest& forest_;
  RootSubtrees subtrees_;
};

// Greedy scheduling: the largest subtask first, each to the next free thread. Small ones go in
// bundles, since claiming a task costs a cache miss.
void settle_subtasks(const Context& context, const CoverTree& tree, const Batch& batch,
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

  const Buffer<std::uint8_t> by_member = context.filled<std::uint8_t>(marked.size(), 0);
  std::vector<Padded<CrossingMarks>> workers(context.team.size(), {{tree, batch, context.simd}});
  context.team.for_tasks(bundles.size(), [&](std::size_t task, std::size_t worker) {
    const Range bundle = bundles[by_size[task].second];
    for (std::size_t i = bundle.begin; i < bundle.end; ++i) {
      std::uint8_t* flags = by_member.data() + (subtasks[i].data() - subtasks.members().data());
      if (subtasks[i][0].key == left_out) {
        std::fill_n(flags, subtasks[i].size(), 1);
      } else {
        workers[worker].value.settle(subtasks[i], flags);
      }
    }
  });
  for (std::size_t i = 0; i < marked.size(); ++i) marked[subtasks.members()[i].rank] = by_member[i];
}

// Edges with the key `left_out` may be covered from other subtasks, and wait for Algorithm 6.
template <class KeyOf>
void mark_in_subtasks(const Context& context, const CoverTree& tree, const Batch& batch,
                      const KeyOf& key_of, std::optional<std::uint64_t> left_out,
                      Span<std::uint8_t> marked) {
  const Subtasks subtasks(context, batch.edges.size(), [&](std::size_t rank) {
    return Subtasks::Member{key_of(batch.edges[rank]), static_cast<std::uint32_t>(rank)};
  });
  settle_subtasks(context, tree, batch, subtasks, left_out, marked);

  const auto is_unchecked = [&](std::size_t rank) { return key_of(batch.edges[rank]) == left_out; };
  const auto for_each_peer = [&](std::size_t rank, FunctionRef<bool(std::size_t)> visit) {
    if (is_unchecked(rank)) {
      for (std::size_t peer = 0; peer < rank; ++peer) {
        if (batch.edges[peer].lca == batch.edges[rank].lca && visit(peer)) return;
      }
      return;
    }
    const std::uint64_t key = key_of(batch.edges[rank]);
    const auto* peer = std::partition_point(subtasks.members().begin(), subtasks.members().end(),
                                            [key](auto member) { return member.key < key; });
    while (peer->rank < rank && !visit(peer->rank)) ++peer;
  };
  recover_non_crossing(tree, batch, is_unchecked, for_each_peer, marked);
}

}  // namespace

void mark_by_lca(const Context& context, const CoverTree& tree, const Batch& batch,
                 Span<std::uint8_t> covered) {
  const auto lca_of = [](const Candidate& edge) { return std::uint64_t{edge.lca}; };
  mark_in_subtasks(context, tree, batch, lca_of, std::nullopt, covered);
}

void mark_by_partition(const Context& context, const CoverTree& tree, const Batch& batch,
                       Span<std::uint8_t> covered) {
  const Partition partition(context, tree.forest);
  mark_in_subtasks(context, tree, batch, partition, partition.at_root(), covered);
}

}  // namespace lgrass::detail
