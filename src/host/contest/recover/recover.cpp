#include "host/contest/recover/recover.hpp"

#include "host/runtime/gather.hpp"
#include "host/runtime/stopwatch.hpp"

namespace lgrass::detail {
namespace {

// Covered edges spend no budget, so nobody knows beforehand how many edges the pass will read.
class BatchSizes {
 public:
  BatchSizes(std::size_t off_tree, std::size_t nodes)
      : left_(off_tree), largest_(off_tree / 6 + nodes / 3 + kSmallest) {}

  bool exhausted() const { return left_ == 0; }
  std::size_t seen() const { return seen_; }

  /// `found` edges of the last batch were recovered, and `needed` are still to be.
  std::size_t next(std::size_t found, std::size_t needed) const {
    const double edges_per_find =
        last_ == 0 ? kFirstEdgesPerFind
                   : kMargin * static_cast<double>(last_) / static_cast<double>(found + 1);
    const double estimate = edges_per_find * static_cast<double>(needed);
    // Each batch repeats some work on the edges recovered so far, so batches must not get small.
    const std::size_t least = std::max(seen_ / 8, kSmallest);
    const auto size = static_cast<std::size_t>(std::min(estimate, static_cast<double>(largest_)));
    return std::min(std::max(size, least), left_);
  }

  void count(std::size_t ranks) {
    last_ = ranks;
    seen_ += ranks;
    left_ -= ranks;
  }

 private:
  static constexpr std::size_t kSmallest = 32;
  static constexpr double kFirstEdgesPerFind = 1.5;
  static constexpr double kMargin = 1.2;  // More edges are covered as the pass goes on.

  std::size_t left_;
  std::size_t largest_;  // Bounds the memory.
  std::size_t last_ = 0;
  std::size_t seen_ = 0;
};

}  // namespace

Recovery recover(const Context& context, const CoverTree& tree, RankedEdges& ranked,
                 std::size_t off_tree, Budget budget, RecoveryPlan plan) {
  Recovery recovery;
  Buffer<Candidate> recovered;
  std::vector<EdgeId> skipped;
  BatchSizes sizes(off_tree, tree.forest.nodes.size() - 1);
  for (std::size_t found = 0; recovered.size() < budget.edges && !sizes.exhausted();) {
    const std::size_t known = recovered.size();
    const std::size_t count = plan.one_batch ? off_tree : sizes.next(found, budget.edges - known);
    Stopwatch watch;
    // The skipped edges that fill an exact budget are among the first so many.
    std::optional<RankedEdges::Thinned> thinned;
    if (!budget.exact || sizes.seen() >= budget.edges)
      thinned = ranked.take_thinned(recovered, count);
    sizes.count(thinned ? thinned->ranks : count);
    const Buffer<Candidate> edges =
        context.buffer<Candidate>(known + (thinned ? thinned->edges.size() : count));
    context.team.copy(recovered.data(), known, edges.data());
    recovered = {};
    if (thinned) {
      context.team.copy(thinned->edges.data(), thinned->edges.size(), edges.data() + known);
      thinned.reset();
    } else {
      ranked.take(edges.subspan(known));
    }
    recovery.ranking_ms += watch.lap();

    const Buffer<std::uint8_t> covered = context.filled<std::uint8_t>(edges.size(), 0);
    plan.mark(context, tree, {edges, known, budget.edges}, covered);
    recovered = gather<Candidate>(context, edges.size(), [&](Range range, Candidate* out) {
      for (std::size_t i = range.begin; i < range.end; ++i) {
        *out = edges[i];
        out += 1 - covered[i];
      }
      return out;
    });
    recovered.truncate(std::min(recovered.size(), budget.edges));
    found = recovered.size() - known;
    for (std::size_t i = known;
         budget.exact && i < edges.size() && recovered.size() + skipped.size() < budget.edges;
         ++i) {
      if (covered[i] != 0) skipped.push_back(edges[i].edge);
    }
    if (plan.one_batch) break;
  }

  skipped.resize(std::min(skipped.size(), budget.edges - recovered.size()));
  recovery.edges.resize(recovered.size() + skipped.size());
  context.team.for_each(recovered.size(),
                        [&](std::size_t i) { recovery.edges[i] = recovered[i].edge; });
  context.team.copy(skipped.data(), skipped.size(), recovery.edges.data() + recovered.size());
  return recovery;
}

}  // namespace lgrass::detail
