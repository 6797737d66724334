// Where a symmetric matrix has entries off its diagonal, in the form that orderings take.
#pragma once

#include <vector>

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

struct Pattern {
  Pattern() = default;
  /// Parallel edges become one.
  explicit Pattern(const Laplacian& matrix);

  std::size_t size() const { return offsets.size() - 1; }
  Span<const NodeId> around(std::size_t node) const {
    return {neighbours.data() + offsets[node], offsets[node + 1] - offsets[node]};
  }

  std::vector<std::uint32_t> offsets{0};
  std::vector<NodeId> neighbours;
};

/// The nodes in the order of their elimination.
using Order = std::vector<NodeId>;

/// The place of each node in the order.
std::vector<NodeId> places_in(const Order& order);

}  // namespace lgrass::detail
