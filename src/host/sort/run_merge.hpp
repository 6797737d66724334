// The paper's parallel merge (section 4.5). Sorted runs are merged in pairs until two are left;
// their last merge is deferred to whoever reads the result, who often stops early.
//
// `before` is a strict total order, so the result does not depend on how the runs were cut.
#pragma once

#include <algorithm>
#include <vector>

#include "host/runtime/team.hpp"
#include "host/sort/keyed_edge.hpp"

namespace lgrass::detail {

using Run = Span<const KeyedEdge>;

/// Reads two runs as one.
template <class Before>
class DeferredMerge {
 public:
  DeferredMerge(Run first, Run second, const Before& before)
      : first_(first.begin()),
        first_end_(first.end()),
        second_(second.begin()),
        second_end_(second.end()),
        before_(before) {}

  bool empty() const { return first_ == first_end_ && second_ == second_end_; }

  const KeyedEdge& pop() {
    if (first_ == first_end_) return *second_++;
    if (second_ == second_end_) return *first_++;
    const bool from_second = before_(*second_, *first_);
    const KeyedEdge* item = from_second ? second_ : first_;
    second_ += from_second;
    first_ += !from_second;
    return *item;
  }

 private:
  const KeyedEdge* first_;
  const KeyedEdge* first_end_;
  const KeyedEdge* second_;
  const KeyedEdge* second_end_;
  Before before_;
};

/// Writes the items at `wanted` of the merge of two runs, so that threads can share one merge.
template <class Before>
void merge_range(Run first, Run second, Range wanted, const Before& before, KeyedEdge* merged) {
  std::size_t low = wanted.begin - std::min(wanted.begin, second.size());
  std::size_t high = std::min(wanted.begin, first.size());
  while (low < high) {  // How many of the items before `wanted` come from the first run?
    const std::size_t middle = (low + high) / 2;
    if (before(first[middle], second[wanted.begin - middle - 1])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  DeferredMerge merge(first.subspan(low), second.subspan(wanted.begin - low), before);
  for (std::size_t i = wanted.begin; i < wanted.end; ++i) merged[i] = merge.pop();
}

struct TwoRuns {
  Run first;
  Run second;
  /// Empty if the runs are still the caller's.
  Array<KeyedEdge> storage;
};

/// Merges down to two runs that hold at least the first `top` items of the whole: no merge goes
/// past its own first `top`.
template <class Before>
TwoRuns merge_to_two(const Team& team, std::vector<Run> runs, std::size_t top,
                     const Before& before) {
  Array<KeyedEdge> storage;
  while (runs.size() > 2) {
    const std::size_t pairs = (runs.size() + 1) / 2;
    runs.resize(2 * pairs);
    std::vector<std::size_t> starts(pairs + 1);
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      starts[pair + 1] =
          starts[pair] + std::min(top, runs[2 * pair].size() + runs[2 * pair + 1].size());
    }
    Array<KeyedEdge> merged(starts.back());
    team.for_ranges(merged.size(), [&](Range mine) {
      for (std::size_t pair = 0; pair < pairs; ++pair) {
        const std::size_t begin = std::max(mine.begin, starts[pair]);
        const std::size_t end = std::min(mine.end, starts[pair + 1]);
        if (begin >= end) continue;
        merge_range(runs[2 * pair], runs[2 * pair + 1], {begin - starts[pair], end - starts[pair]},
                    before, merged.data() + starts[pair]);
      }
    });
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      runs[pair] = merged.subspan(starts[pair], starts[pair + 1] - starts[pair]);
    }
    runs.resize(pairs);
    storage = std::move(merged);
  }
  runs.resize(2);
  return {runs[0], runs[1], std::move(storage)};
}

}  // namespace lgrass::detail
