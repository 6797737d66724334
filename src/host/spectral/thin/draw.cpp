#include "host/spectral/thin/draw.hpp"

#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {

void Draw::add(const Team& team, const Estimate& estimate, Span<const DrawnEdge> more) {
  const std::size_t before = edges.size();
  edges.resize(before + more.size());
  team.copy(more.data(), more.size(), edges.data() + before);
  const std::size_t room =
      rule.capacity == SIZE_MAX ? 2 * trimmed_size : rule.capacity + rule.capacity / 2;
  if (edges.size() > room + kLeastStep) trim(team, estimate);
}

void Draw::merge(const Team& team, const Estimate& estimate, const Draw& other) {
  threshold = std::max(threshold, other.threshold);
  add(team, estimate, other.edges);
}

void Draw::count_repeats(const Team& team) {
  struct Pair {
    std::uint64_t key;
    double count;
  };
  const Array<Pair> pairs(edges.size());
  team.for_each(pairs.size(), [&](std::size_t i) {
    pairs[i] = {Entry::key_of(edges[i].u, edges[i].v), edges[i].weight};
  });
  digit_sort<Pair>(team, pairs, Array<Pair>(pairs.size()).data());
  std::size_t size = 0;
  for (const auto [key, count] : pairs) {
    if (size > 0 && edges[size - 1].ticket == key) {
      edges[size - 1].weight += count;
    } else {
      edges[size++] = {Entry{key, 0}.u(), Entry{key, 0}.v(), count, key};
    }
  }
  edges.resize(size);
}

void Draw::trim(const Team& team, const Estimate& estimate) {
  if (rule.by_pair) count_repeats(team);
  const Random random(rule.seed);
  const Array<double> priorities(edges.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    const DrawnEdge& later = edges[std::min(i + kLookAhead, edges.size() - 1)];
    estimate.prefetch(later.u);
    estimate.prefetch(later.v);
    priorities[i] = priority(estimate, random, edges[i]);
  });
  if (edges.size() > rule.capacity) {
    const Array<double> ranked(edges.size());
    team.copy(priorities.data(), priorities.size(), ranked.data());
    std::nth_element(ranked.begin(), ranked.begin() + rule.capacity, ranked.end(),
                     std::greater<>());
    threshold = std::max(threshold, ranked[rule.capacity]);
  }
  trimmed_size = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    edges[trimmed_size] = edges[i];
    trimmed_size += priorities[i] > threshold ? 1 : 0;
  }
  edges.resize(trimmed_size);
}

}  // namespace lgrass::detail
