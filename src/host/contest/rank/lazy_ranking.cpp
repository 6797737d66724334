#include "host/contest/rank/lazy_ranking.hpp"

#include "host/runtime/gather.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {

LazyRanking::LazyRanking(const Context& context, const ScoreView& scores, const LcaView& lca,
                         const OrderView& effectiveness, Span<const std::uint8_t> in_tree,
                         std::size_t nodes, std::size_t off_tree)
    : context_(context),
      scores_(scores),
      lca_(lca),
      effectiveness_(effectiveness),
      in_tree_(in_tree),
      nodes_(nodes),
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
  const std::size_t draws = RankSamples::draws_for(in_tree_.size());
  Random random(0);
  for (std::size_t i = 0; i < draws; ++i) {
    const auto edge = static_cast<EdgeId>(random.below(in_tree_.size()));
    if (in_tree_[edge] != 0) continue;
    samples_.add({scores_.keyed(edge, lca_).key, effectiveness_.key(edge), edge});
  }
}

// Where LCAs lie deep, as on meshes, nearly every bound passes and is not worth computing.
void LazyRanking::set_ceilings(Rank threshold) {
  ceilings_ = context_.buffer<std::uint32_t>(in_tree_.size());
  std::uint32_t* const ceilings = ceilings_.data();
  const std::uint8_t* const in_tree = in_tree_.data();
  const auto bound_passes = [&](const Rank& sample) {
    return descending_key(scores_.value(scores_.candidate(sample.edge, kTop))) <= threshold.key;
  };
  if (4 * static_cast<std::size_t>(
              std::count_if(samples_.all().begin(), samples_.all().end(), bound_passes)) >=
      3 * samples_.all().size()) {
    context_.team.for_each(in_tree_.size(),
                           [=](std::size_t edge) { ceilings[edge] = 0U - in_tree[edge]; });
    return;
  }
  const Buffer<double> by_node = context_.buffer<double>(nodes_);
  context_.team.for_each(nodes_, [&](std::size_t node) {
    by_node[node] = scores_.resistance[scores_.place_of[node]];
  });
  context_.team.for_each(in_tree_.size(), [=, ends = scores_.ends, weights = scores_.weights,
                                           at = by_node.data()](std::size_t edge) {
    const double bound = score(weights[edge], at[ends[edge].u], at[ends[edge].v], 0);
    ceilings[edge] = ceiling_of(descending_key(bound)) | (0U - in_tree[edge]);
  });
}

void LazyRanking::select_batch(std::size_t wanted) {
  if (ceilings_.empty()) draw_samples();
  const Rank threshold = samples_.next_threshold(wanted, off_tree_);
  if (ceilings_.empty()) set_ceilings(threshold);
  batch_ = {};
  const auto is_hopeful = [ceilings = ceilings_.data(), limit = ceiling_of(threshold.key)](
                              std::size_t edge) { return ceilings[edge] <= limit; };
  batch_ = gather<KeyedEdge>(context_, in_tree_.size(), [&](Range range, KeyedEdge* out) {
    for_picked(range, is_hopeful,
               [&](Span<const EdgeId> edges) { out = select(edges, threshold, out); });
    return out;
  });
  taken_from_batch_ = 0;
  digit_sort<KeyedEdge>(
      context_.team, batch_, context_.buffer<KeyedEdge>(batch_.size()).data(),
      [keys = effectiveness_](const KeyedEdge& item) { return keys.key(item.edge); });
}

KeyedEdge* LazyRanking::select(Span<const EdgeId> edges, Rank threshold, KeyedEdge* out) const {
  const ScoreView scores = scores_;
  const LcaView lca = lca_;
  std::uint32_t* const ceilings = ceilings_.data();
  const auto place = [=](std::size_t i) {
    const Candidate placed = scores.candidate(edges[i], kTop);
    for (const Place end : {placed.u, placed.v}) {
      __builtin_prefetch(lca.entries + end);
      __builtin_prefetch(scores.resistance + end);
    }
    __builtin_prefetch(scores.weights + placed.edge);
    return placed;
  };
  std::array<KeyedEdge, kMostPicked> scored;
  staged({0, edges.size()}, place, [&](std::size_t i, Candidate placed) {
    placed.lca = lca(placed.u, placed.v);
    scored[i] = {descending_key(scores.value(placed)), placed.edge, placed.lca};
  });
  for (const KeyedEdge& item : Span<const KeyedEdge>(scored.data(), edges.size())) {
    bool selected = item.key < threshold.key;
    if (item.key == threshold.key)
      selected = !(threshold < Rank{item.key, effectiveness_.key(item.edge), item.edge});
    ceilings[item.edge] = ceiling_of(item.key) | (0U - (selected ? 1 : 0));
    *out = item;
    out += selected ? 1 : 0;
  }
  return out;
}

}  // namespace lgrass::detail
