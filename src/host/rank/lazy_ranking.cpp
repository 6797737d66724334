#include "host/rank/lazy_ranking.hpp"

#include <array>
#include <cmath>

#include "host/runtime/gather.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kBlock = 256;
// A ceiling is the upper half of a key, so a smaller one is a higher score. This one is past all.
constexpr std::uint32_t kOut = ~std::uint32_t{0};

std::uint32_t ceiling_of(std::uint64_t key) {
  return std::min(static_cast<std::uint32_t>(key >> 32), kOut - 1);
}

}  // namespace

LazyRanking::LazyRanking(const Context& context, const ScoreView& scores, const LcaView& lca,
                         const EffectivenessView& effectiveness, Span<const std::uint8_t> in_tree,
                         std::size_t off_tree)
    : context_(context),
      scores_(scores),
      lca_(lca),
      effectiveness_(effectiveness),
      in_tree_(in_tree),
      off_tree_(off_tree) {}

void LazyRanking::take(Span<Candidate> out) {
  while (!out.empty()) {
    if (taken_from_batch_ == batch_.size()) select_batch(out.size());
    const std::size_t count = std::min(out.size(), batch_.size() - taken_from_batch_);
    to_candidates(context_.team, scores_, batch_.data() + taken_from_batch_, out.first(count));
    taken_from_batch_ += count;
    out = out.subspan(count);
  }
}

void LazyRanking::draw_samples() {
  // Balances the cost of the sample against that of the margin for its error.
  const auto draws = static_cast<std::size_t>(2 * std::sqrt(static_cast<double>(in_tree_.size())));
  Random random(0);
  for (std::size_t i = 0; i < draws; ++i) {
    const auto edge = static_cast<EdgeId>(random.below(in_tree_.size()));
    if (in_tree_[edge] != 0) continue;
    samples_.push_back({scores_.keyed(edge, lca_).key, effectiveness_.key(edge), edge});
  }
}

LazyRanking::Rank LazyRanking::threshold_for(std::size_t wanted) {
  // Two standard deviations over: falling short would cost a whole pass.
  const double expected = static_cast<double>(samples_.size()) * static_cast<double>(wanted) /
                          static_cast<double>(off_tree_);
  const auto passed = static_cast<std::ptrdiff_t>(samples_passed_);
  samples_passed_ += static_cast<std::size_t>(expected + 2 * std::sqrt(expected)) + 1;
  if (samples_passed_ >= samples_.size()) return {~std::uint64_t{0}, ~std::uint64_t{0}, ~EdgeId{0}};
  const auto chosen = samples_.begin() + static_cast<std::ptrdiff_t>(samples_passed_);
  std::nth_element(samples_.begin() + passed, chosen, samples_.end());
  return *chosen;
}

void LazyRanking::select_batch(std::size_t wanted) {
  const bool first_pass = ceilings_.empty();
  if (first_pass) {
    draw_samples();
    ceilings_ = context_.buffer<std::uint32_t>(in_tree_.size());
  }
  const Rank threshold = threshold_for(wanted);
  batch_ = {};
  batch_ = gather<KeyedEdge>(context_, in_tree_.size(), [&](Range edges, KeyedEdge* out) {
    return select(edges, threshold, first_pass, out);
  });
  taken_from_batch_ = 0;
  const Buffer<KeyedEdge> spare = context_.buffer<KeyedEdge>(batch_.size());
  digit_sort<KeyedEdge>(context_.team, batch_, spare.data(),
                        [this](const KeyedEdge& item) { return effectiveness_.key(item.edge); });
}

// A block at a time, so that the loops over all edges have no branches.
KeyedEdge* LazyRanking::select(Range edges, Rank threshold, bool first_pass, KeyedEdge* out) const {
  const ScoreView scores = scores_;
  const LcaView lca = lca_;
  const std::uint8_t* const in_tree = in_tree_.data();
  std::uint32_t* const ceilings = ceilings_.data();
  const std::uint32_t limit = ceiling_of(threshold.score_key);
  std::array<EdgeId, kBlock> hopeful;
  for (std::size_t begin = edges.begin; begin < edges.end; begin += kBlock) {
    const std::size_t end = std::min(begin + kBlock, edges.end);
    for (auto edge = static_cast<EdgeId>(begin); first_pass && edge < end; ++edge) {
      const std::uint32_t bound =
          ceiling_of(descending_key(scores.value(scores.candidate(edge, kTop))));
      ceilings[edge] = bound | (0U - in_tree[edge]);
    }
    std::size_t count = 0;
    for (auto edge = static_cast<EdgeId>(begin); edge < end; ++edge) {
      hopeful[count] = edge;
      count += ceilings[edge] <= limit ? 1 : 0;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const KeyedEdge item = scores.keyed(hopeful[i], lca);
      bool selected = item.key < threshold.score_key;
      if (item.key == threshold.score_key) {
        selected = !(threshold < Rank{item.key, effectiveness_.key(item.edge), item.edge});
      }
      ceilings[item.edge] = selected ? kOut : ceiling_of(item.key);
      *out = item;
      out += selected ? 1 : 0;
    }
  }
  return out;
}

}  // namespace lgrass::detail
