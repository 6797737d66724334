#include "host/contest/rank/lazy_ranking.hpp"

#include "host/contest/rank/covered_pairs.hpp"
#include "host/contest/rank/lanes.hpp"
#include "host/runtime/gather.hpp"
#include "host/runtime/sample.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {

LazyRanking::LazyRanking(const Team& team, const ScoreView& scores, const CoverTree& tree,
                         const OrderView& effectiveness, Span<const std::uint8_t> in_tree,
                         std::size_t off_tree)
    : team_(team),
      scores_(scores),
      tree_(tree),
      effectiveness_(effectiveness),
      in_tree_(in_tree),
      off_tree_(off_tree) {}

void LazyRanking::take(Span<Candidate> out) {
  if (ceilings_.empty()) start(out.size());
  taken_ += out.size();
  while (!out.empty()) {
    if (taken_from_batch_ == batch_.size()) {
      batch_ = {};
      batch_ = select_up_to(samples_.next_threshold(out.size(), off_tree_));
      taken_from_batch_ = 0;
      sort(batch_);
    }
    const std::size_t count = std::min(out.size(), batch_.size() - taken_from_batch_);
    hand_out(batch_.data() + taken_from_batch_, out.first(count));
    taken_from_batch_ += count;
    out = out.subspan(count);
  }
}

auto LazyRanking::take_thinned(Span<const Candidate> recovered, std::size_t wanted)
    -> std::optional<Thinned> {
  if (ceilings_.empty()) start(wanted);
  const bool most_are_covered = taken_ == 0 ? lcas_lie_deep_ : 2 * recovered.size() < taken_;
  if (!most_are_covered || !balls_are_wide_) return std::nullopt;
  Array<ScoredEdge> edges = select_up_to(samples_.next_threshold(wanted, off_tree_, 0));
  add_waiting(edges);
  const std::size_t ranks = edges.size();
  edges = thinned(team_, tree_, effectiveness_, recovered, edges);
  return in_rank_order(edges, ranks);
}

auto LazyRanking::take_uncovered(const CoveredPairs& pairs, std::size_t wanted)
    -> std::optional<Thinned> {
  std::size_t dropped = 0;
  Array<ScoredEdge> edges =
      select_uncovered(samples_.next_threshold(wanted, off_tree_, 0), pairs, dropped);
  add_waiting(edges);
  return in_rank_order(edges, edges.size() + dropped);
}

void LazyRanking::add_waiting(Array<ScoredEdge>& edges) {
  if (const std::size_t waiting = batch_.size() - taken_from_batch_; waiting > 0) {
    Array<ScoredEdge> all(waiting + edges.size());
    team_.for_each(waiting, [&](std::size_t i) {
      all[i] = batch_[taken_from_batch_ + i];
      all[i].key = descending_key(scores_.value(all[i].candidate()));  // A tie has replaced it.
    });
    team_.copy(edges.data(), edges.size(), all.data() + waiting);
    edges = std::move(all);
  }
  batch_ = {};
  taken_from_batch_ = 0;
}

auto LazyRanking::in_rank_order(Span<ScoredEdge> edges, std::size_t ranks) -> Thinned {
  taken_ += ranks;
  sort(edges);
  Thinned left{Array<Candidate>(edges.size()), ranks};
  hand_out(edges.data(), left.edges);
  return left;
}

// Where LCAs lie deep, nearly every bound passes and is not worth computing.
void LazyRanking::start(std::size_t wanted) {
  const std::size_t draws = RankSamples::draws_for(in_tree_.size());
  const auto rank_of = [&](std::size_t id) -> std::optional<Rank> {
    const auto edge = static_cast<EdgeId>(id);
    if (in_tree_[edge] != 0) return std::nullopt;
    return Rank{scores_.keyed(edge, tree_.lca).key, effectiveness_.key(edge), edge};
  };
  for (const Rank& rank : sample_of<Rank>(team_, in_tree_.size(), draws, rank_of))
    samples_.add(rank);
  const Rank threshold = RankSamples(samples_).next_threshold(wanted, off_tree_);
  const auto bound_passes = [&](const Rank& sample) {
    return descending_key(scores_.value(scores_.candidate(sample.edge, kTop))) <= threshold.key;
  };
  const auto passing = std::count_if(samples_.all().begin(), samples_.all().end(), bound_passes);
  lcas_lie_deep_ = 4 * static_cast<std::size_t>(passing) >= 3 * samples_.all().size();
  balls_are_wide_ = are_most_wide(RankSamples(samples_).next_threshold(3 * wanted, off_tree_));
  ceilings_ = Array<std::uint32_t>(in_tree_.size());
  ceilings_are_exact_ = lcas_lie_deep_;  // After the first pass, which then scores every edge.
  if (!lcas_lie_deep_) return set_bounds();
  team_.for_each(in_tree_.size(), [ceilings = ceilings_.data(), in_tree = in_tree_.data()](
                                      std::size_t edge) { ceilings[edge] = 0U - in_tree[edge]; });
}

bool LazyRanking::are_most_wide(Rank threshold) const {
  constexpr std::uint32_t kWide = 4;
  int lead = 0;
  for (const Rank& sample : samples_.all()) {
    if (threshold < sample) continue;
    const Place lca = scores_.keyed(sample.edge, tree_.lca).lca;
    lead += tree_.beta(scores_.candidate(sample.edge, lca)) >= kWide ? 2 : -1;
  }
  return lead > 0;
}

void LazyRanking::set_bounds() {
  const Array<double> by_node(tree_.forest.place_of.size());
  team_.for_each(by_node.size(), [&](std::size_t node) {
    by_node[node] = scores_.resistance[scores_.place_of[node]];
  });
  std::uint32_t* const ceilings = ceilings_.data();
  const std::uint8_t* const in_tree = in_tree_.data();
  team_.for_each(in_tree_.size(), [=, ends = scores_.ends, weights = scores_.weights,
                                   at = by_node.data()](std::size_t edge) {
    const double bound = score(weights[edge], at[ends[edge].u], at[ends[edge].v], 0);
    ceilings[edge] = ceiling_of(descending_key(bound)) | (0U - in_tree[edge]);
  });
}

Array<ScoredEdge> LazyRanking::select_up_to(Rank threshold) {
  const auto is_hopeful = [ceilings = ceilings_.data(), limit = ceiling_of(threshold.key)](
                              std::size_t edge) { return ceilings[edge] <= limit; };
  return gather<ScoredEdge>(team_, in_tree_.size(), [&](Range range, ScoredEdge* out) {
    for_picked(range, is_hopeful,
               [&](Span<const EdgeId> edges) { out = select(edges, threshold, out); });
    return out;
  });
}

// An edge whose exact ceiling is before the threshold's is in the stretch, and is dropped unscored.
// While some ceilings are only bounds, the pass scores every edge, which makes them all exact.
Array<ScoredEdge> LazyRanking::select_uncovered(Rank threshold, const CoveredPairs& pairs,
                                                std::size_t& dropped) {
  std::uint32_t* const ceilings = ceilings_.data();
  const bool exact = std::exchange(ceilings_are_exact_, true);
  const std::uint32_t limit = exact ? ceiling_of(threshold.key) : kNoCeiling - 1;
  const std::uint32_t drop_before = exact ? limit : 0;
  const auto is_hopeful = [=](std::size_t edge) { return ceilings[edge] <= limit; };
  const auto is_covered = [&](const ScoredEdge& edge) { return pairs.has(edge.u, edge.v); };
  std::atomic<std::size_t> all_dropped{0};
  Array<ScoredEdge> left =
      gather<ScoredEdge>(team_, in_tree_.size(), [&](Range range, ScoredEdge* out) {
        std::size_t own_dropped = 0;
        for_picked(range, is_hopeful, [&, scores = scores_](Span<const EdgeId> edges) {
          std::array<bool, kMostPicked> drops;
          for (std::size_t i = 0; i < edges.size(); ++i) {
            const Candidate placed = scores.candidate(edges[i], kTop);
            drops[i] = pairs.has(placed.u, placed.v) & (ceilings[placed.edge] < drop_before);
          }
          std::array<EdgeId, kMostPicked> open;
          std::size_t count = 0;
          for (std::size_t i = 0; i < edges.size(); ++i) {
            ceilings[edges[i]] = kNoCeiling;  // select() sets those of the open edges again.
            open[count] = edges[i];
            count += drops[i] ? 0 : 1;
          }
          ScoredEdge* const selected_end = select({open.data(), count}, threshold, out);
          out = std::remove_if(out, selected_end, is_covered);
          own_dropped += edges.size() - count + static_cast<std::size_t>(selected_end - out);
        });
        all_dropped += own_dropped;
        return out;
      });
  dropped += all_dropped;
  return left;
}

ScoredEdge* LazyRanking::select(Span<const EdgeId> edges, Rank threshold, ScoredEdge* out) const {
  const ScoreView scores = scores_;
  const LcaView lca = tree_.lca;
  std::uint32_t* const ceilings = ceilings_.data();
  std::array<EndLanes, kMostPicked / kLanes> ends;
  const std::size_t blocks = divide_up(edges.size(), kLanes);
  if (blocks > 0) ends[blocks - 1] = {};
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Candidate placed = scores.candidate(edges[i], kTop);
    for (const Place end : {placed.u, placed.v}) {
      __builtin_prefetch(lca.entries + end);
      __builtin_prefetch(scores.resistance + end);
    }
    __builtin_prefetch(scores.weights + placed.edge);
    ends[i / kLanes].u[i % kLanes] = placed.u;
    ends[i / kLanes].v[i % kLanes] = placed.v;
  }
  std::array<IdLanes, kMostPicked / kLanes> lcas;
  find_lcas(team_.simd(), lca, {ends.data(), blocks}, lcas.data());
  std::array<ScoredEdge, kMostPicked> scored;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [block, lane] = std::pair(i / kLanes, i % kLanes);
    const Candidate placed{edges[i], ends[block].u[lane], ends[block].v[lane], lcas[block][lane]};
    scored[i] = {descending_key(scores.value(placed)), placed.edge, placed.u, placed.v, placed.lca};
  }
  for (const ScoredEdge& item : Span<const ScoredEdge>(scored.data(), edges.size())) {
    bool selected = item.key < threshold.key;
    if (item.key == threshold.key)
      selected = !(threshold < Rank{item.key, effectiveness_.key(item.edge), item.edge});
    ceilings[item.edge] = ceiling_of(item.key) | (0U - (selected ? 1 : 0));
    *out = item;
    out += selected ? 1 : 0;
  }
  return out;
}

void LazyRanking::sort(Span<ScoredEdge> edges) const {
  digit_sort(team_, edges, Array<ScoredEdge>(edges.size()).data(),
             [keys = effectiveness_](const ScoredEdge& item) { return keys.key(item.edge); });
}

void LazyRanking::hand_out(const ScoredEdge* sorted, Span<Candidate> out) const {
  team_.for_each(out.size(), [=](std::size_t i) { out[i] = sorted[i].candidate(); });
}

}  // namespace lgrass::detail
