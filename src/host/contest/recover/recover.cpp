#include "host/contest/recover/recover.hpp"

#include <cmath>

#include "host/contest/rank/covered_pairs.hpp"
#include "host/runtime/gather.hpp"
#include "host/runtime/stopwatch.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kReadPerFindForPairs = 8;

// Covered edges spend no budget, so nobody knows beforehand how many edges the pass will read. The
// number recovered is taken to grow as a power of the number read. On a mesh that power is near 2,
// since the first ranks lie along a few long seams.
class BatchSizes {
 public:
  BatchSizes(std::size_t off_tree, std::size_t nodes, std::size_t budget)
      : off_tree_(off_tree), largest_(off_tree / 6 + nodes / 3 + kSmallest), budget_(budget) {}

  bool exhausted() const { return now_.read == off_tree_; }
  std::size_t read() const { return now_.read; }

  std::size_t next() const {
    const auto budget = static_cast<double>(budget_);
    const auto read = static_cast<double>(now_.read);
    const double estimate = now_.read == 0
                                ? kFirstEdgesPerFind * budget
                                : kMargin * read * (std::pow(budget / now_.found, 1 / power()) - 1);
    // Each batch repeats some work on the edges recovered so far, so batches must not get small.
    const std::size_t least = std::max(now_.read / 8, kSmallest);
    const auto size = static_cast<std::size_t>(std::min(estimate, static_cast<double>(largest_)));
    return std::min(std::max(size, least), off_tree_ - now_.read);
  }

  /// `recovered` counts those of all batches, and is never 0.
  void count(std::size_t ranks, std::size_t recovered) {
    before_ = std::exchange(now_, {now_.read + ranks, static_cast<double>(recovered)});
  }

 private:
  static constexpr std::size_t kSmallest = 32;
  static constexpr double kFirstEdgesPerFind = 1.5;
  static constexpr double kMargin = 1.15;
  static constexpr double kLeastPower = 0.05;

  struct Progress {
    std::size_t read = 0;
    double found = 0;
  };

  double power() const {
    const auto read = static_cast<double>(now_.read);
    if (before_.read == 0) return 2 * now_.found > read ? 0.9 : 1.7;
    return std::max(kLeastPower, std::log(now_.found / before_.found) /
                                     std::log(read / static_cast<double>(before_.read)));
  }

  std::size_t off_tree_;
  std::size_t largest_;  // Bounds the memory.
  std::size_t budget_;
  Progress now_;
  Progress before_;
};

}  // namespace

Recovery recover(const Team& team, const CoverTree& tree, RankedEdges& ranked, std::size_t off_tree,
                 Budget budget, RecoveryPlan plan) {
  Recovery recovery;
  Array<Candidate> recovered;
  std::vector<EdgeId> skipped;
  BatchSizes sizes(off_tree, tree.forest.nodes.size() - 1, budget.edges);
  std::optional<CoveredPairs> pairs;
  bool may_use_pairs =
      plan.may_use_pairs && CoveredPairs::suits(team, tree.forest.nodes.size(), off_tree);
  while (recovered.size() < budget.edges && !sizes.exhausted()) {
    const std::size_t known = recovered.size();
    const std::size_t count = plan.one_batch ? off_tree : sizes.next();
    // One thread sets the bits, which pays only where few of the edges read are recovered.
    if (may_use_pairs && kReadPerFindForPairs * known < sizes.read()) {
      may_use_pairs = false;
      pairs.emplace(team, tree, off_tree);
      if (!pairs->recover(recovered, known, team.filled<std::uint8_t>(known, 0))) pairs.reset();
    }
    Stopwatch watch;
    // The skipped edges that fill an exact budget are among the first so many.
    std::optional<RankedEdges::Thinned> thinned;
    if (!budget.exact || sizes.read() >= budget.edges) {
      if (pairs) thinned = ranked.take_uncovered(*pairs, count);
      if (!thinned) thinned = ranked.take_thinned(recovered, count);
    }
    const std::size_t ranks = thinned ? thinned->ranks : count;
    if (ranks == 0) continue;  // Two samples were of one edge.
    const Array<Candidate> edges(known + (thinned ? thinned->edges.size() : count));
    team.copy(recovered.data(), known, edges.data());
    recovered = {};
    if (thinned) {
      team.copy(thinned->edges.data(), thinned->edges.size(), edges.data() + known);
      thinned.reset();
    } else {
      ranked.take(edges.subspan(known));
    }
    recovery.ranking_ms += watch.lap();

    const Array<std::uint8_t> covered = team.filled<std::uint8_t>(edges.size(), 0);
    if (pairs &&
        !pairs->recover(edges.subspan(known), budget.edges - known, covered.subspan(known))) {
      pairs.reset();
      team.fill<std::uint8_t>(covered.data(), covered.size(), 0);
    }
    if (!pairs) plan.mark(team, tree, {edges, known, budget.edges}, covered);
    recovered = gather<Candidate>(team, edges.size(), [&](Range range, Candidate* out) {
      for (std::size_t i = range.begin; i < range.end; ++i) {
        *out = edges[i];
        out += 1 - covered[i];
      }
      return out;
    });
    recovered.shrink(std::min(recovered.size(), budget.edges));
    sizes.count(ranks, recovered.size());
    for (std::size_t i = known;
         budget.exact && i < edges.size() && recovered.size() + skipped.size() < budget.edges;
         ++i) {
      if (covered[i] != 0) skipped.push_back(edges[i].edge);
    }
    if (plan.one_batch) break;
  }

  skipped.resize(std::min(skipped.size(), budget.edges - recovered.size()));
  recovery.edges.resize(recovered.size() + skipped.size());
  team.for_each(recovered.size(), [&](std::size_t i) { recovery.edges[i] = recovered[i].edge; });
  team.copy(skipped.data(), skipped.size(), recovery.edges.data() + recovered.size());
  return recovery;
}

}  // namespace lgrass::detail
