// The connected components of a graph, found on all threads.
#pragma once

#include <cstdint>
#include <vector>

#include "host/runtime/sums.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// Numbered in the order of their first nodes.
class Parts {
 public:
  Parts() = default;
  Parts(const Team& team, Span<const std::uint32_t> offsets, Span<const NodeId> neighbours);

  std::size_t count() const { return count_; }
  std::size_t nodes() const { return nodes_; }
  std::size_t of(std::size_t node) const { return count_ == 1 ? 0 : label_[node]; }

  /// For each part, a Sum that add(sum, node) was called on for all its nodes. The order of the
  /// terms does not depend on the threads.
  template <class Sum, class Add>
  std::vector<Sum> sums(const Team& team, const Add& add) const {
    if (count_ == 1) {
      return {sum_over_chunks(team, nodes_, [&](Range chunk) {
        Sum sum{};
        for (std::size_t node = chunk.begin; node < chunk.end; ++node) add(sum, node);
        return sum;
      })};
    }
    // Each stretch of nodes has its own sums, so many parts allow few stretches.
    const std::size_t stretches = std::clamp<std::size_t>(nodes_ / (4096 + 16 * count_), 1, 64);
    std::vector<std::vector<Sum>> partial(stretches);
    team.for_tasks(stretches, [&](std::size_t stretch, std::size_t /*worker*/) {
      partial[stretch].resize(count_);
      const Range mine = slice(nodes_, stretches, stretch);
      for (std::size_t node = mine.begin; node < mine.end; ++node)
        add(partial[stretch][label_[node]], node);
    });
    for (std::size_t stretch = 1; stretch < stretches; ++stretch) {
      for (std::size_t part = 0; part < count_; ++part) partial[0][part] += partial[stretch][part];
    }
    return std::move(partial[0]);
  }

 private:
  std::size_t nodes_ = 0;
  std::size_t count_ = 0;
  /// Empty if there is one part.
  Array<std::uint32_t> label_;
};

}  // namespace lgrass::detail
