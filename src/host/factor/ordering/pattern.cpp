#include "host/factor/ordering/pattern.hpp"

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

Pattern::Pattern(const Laplacian& matrix) {
  offsets.reserve(matrix.size() + 1);
  neighbours.reserve(matrix.neighbours.size());
  std::vector<NodeId> seen_by(matrix.size(), kNoNode);
  for (NodeId node = 0; node < matrix.size(); ++node) {
    poll_hooks_at(node);
    for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc) {
      const NodeId other = matrix.neighbours[arc];
      if (std::exchange(seen_by[other], node) != node) neighbours.push_back(other);
    }
    offsets.push_back(static_cast<std::uint32_t>(neighbours.size()));
  }
}

std::vector<NodeId> places_in(const Order& order) {
  std::vector<NodeId> places(order.size());
  for (NodeId place = 0; place < order.size(); ++place) places[order[place]] = place;
  return places;
}

}  // namespace lgrass::detail
