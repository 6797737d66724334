// Priority sampling (Duffield, Lund and Thorup) of edges that are seen one at a time.
//
// An edge's priority is its leverage over a uniform number, which is a hash of its ticket. The draw
// is the edges whose priorities are above a threshold, and that rises to keep them within a
// capacity. So the order of the offers does not matter, and the draws of several parts merge into
// that of the whole. An edge's chance is its leverage over the threshold, or 1.
#pragma once

#include "host/graph/entries.hpp"
#include "host/runtime/gather.hpp"
#include "host/runtime/random.hpp"
#include "host/spectral/thin/estimate.hpp"

namespace lgrass::detail {

struct DrawnEdge {
  NodeId u;
  NodeId v;
  /// With its sign. In a draw by pair, it is how often the pair was offered.
  double weight;
  std::uint64_t ticket;
};

struct DrawRule {
  std::uint64_t seed = 0;
  std::size_t capacity = SIZE_MAX;
  double least_threshold = 0;
  /// For edges that weigh 1 however often they are given. The ticket is then the pair, and
  /// otherwise the edge's place in the input.
  bool by_pair = false;
};

struct Draw {
  explicit Draw(const DrawRule& own = {}) : rule(own), threshold(own.least_threshold) {}

  /// edge_at(i) is the edge in place `first + i` of the input. Loops and zeros are passed over.
  /// Between calls, the estimate may fall but not rise.
  template <class EdgeAt>
  void offer(const Team& team, const Estimate& estimate, std::uint64_t first, std::size_t count,
             const EdgeAt& edge_at) {
    const Random random(rule.seed);
    for (std::size_t done = 0; done < count;) {
      // The threshold rises between steps, and until it has, a step must not flood the draw.
      const std::size_t step = std::min(count - done, std::max(kLeastStep, done / 4));
      const auto drawn_at = [&](std::size_t i) {
        const Edge edge = edge_at(done + i);
        return DrawnEdge{edge.u, edge.v, edge.weight,
                         rule.by_pair ? Entry::key_of(edge.u, edge.v) : first + done + i};
      };
      const auto passes = [&](std::size_t i) {
        const Edge later = edge_at(done + std::min(i + kLookAhead, step - 1));
        estimate.prefetch(later.u);
        estimate.prefetch(later.v);
        const DrawnEdge edge = drawn_at(i);
        return edge.weight != 0 && edge.u != edge.v && priority(estimate, random, edge) > threshold;
      };
      add(team, estimate, gather<DrawnEdge>(team, step, [&](Range range, DrawnEdge* out) {
            for_picked(range, passes, [&](Span<const std::uint32_t> picked) {
              for (const std::uint32_t i : picked) *out++ = drawn_at(i);
            });
            return out;
          }));
      done += step;
    }
  }

  /// For a draw of other edges under the same rule.
  void merge(const Team& team, const Estimate& estimate, const Draw& other);
  /// Must follow the last offer or merge. The edges keep their order, unless they are by pair.
  void trim(const Team& team, const Estimate& estimate);

  double magnitude(const DrawnEdge& edge) const { return rule.by_pair ? 1 : std::abs(edge.weight); }

  DrawRule rule;
  double threshold;
  Array<DrawnEdge> edges;
  std::size_t trimmed_size = 0;

 private:
  static constexpr std::size_t kLeastStep = 1 << 16;
  static constexpr std::size_t kLookAhead = 16;

  double priority(const Estimate& estimate, const Random& random, const DrawnEdge& edge) const {
    const auto bits = static_cast<std::int64_t>(random.at(edge.ticket) >> 11);
    return estimate.leverage(edge.u, edge.v, magnitude(edge)) /
           (static_cast<double>(bits + 1) * 0x1p-53);
  }

  void add(const Team& team, const Estimate& estimate, Span<const DrawnEdge> more);
  void count_repeats(const Team& team);
};

}  // namespace lgrass::detail
