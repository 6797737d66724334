#include "host/linear/breadth_first.hpp"

#include <unordered_set>

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

BreadthFirst::BreadthFirst(const Laplacian& matrix) : order(matrix.size() + 1) {
  constexpr std::size_t kLookAhead = 8;
  std::vector<std::uint8_t> is_seen(matrix.size());
  const std::uint32_t* const offsets = matrix.offsets.data();
  const NodeId* const neighbours = matrix.neighbours.data();
  NodeId* const queue = order.data();
  std::uint8_t* const seen = is_seen.data();
  std::size_t reached = 0;
  for (NodeId start = 0; start < matrix.size(); ++start) {
    if (std::exchange(seen[start], 1) != 0) continue;
    queue[reached++] = start;
    for (std::size_t next = reached - 1, level_end = next; next < reached; ++next) {
      poll_hooks_at(next);
      if (next == level_end) {
        level_end = reached;
        widest_level = std::max(widest_level, level_end - next);
      }
      if (next + 2 * kLookAhead < reached) {
        __builtin_prefetch(offsets + queue[next + 2 * kLookAhead]);
        __builtin_prefetch(neighbours + offsets[queue[next + kLookAhead]]);
      }
      const std::uint32_t end = offsets[queue[next] + 1];
      for (std::uint32_t arc = offsets[queue[next]]; arc < end; ++arc) {
        const NodeId neighbour = neighbours[arc];
        queue[reached] = neighbour;
        reached += 1 - std::exchange(seen[neighbour], 1);
      }
    }
  }
  order.resize(reached);
}

double tree_likeness(const Laplacian& matrix) {
  constexpr std::size_t kStarts = 5;
  const std::size_t most_arcs = std::min<std::size_t>(400, matrix.size() / 4);
  double least = 1;
  for (std::size_t start = 0; start < kStarts && most_arcs > 0; ++start) {
    std::vector<NodeId> queue{static_cast<NodeId>(matrix.size() * (2 * start + 1) / (2 * kStarts))};
    std::unordered_set<NodeId> seen{queue[0]};
    std::size_t arcs = 0;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      // A ground node would make any graph look like a star.
      if (matrix.offsets[queue[next] + 1] - matrix.offsets[queue[next]] > matrix.size() / 4)
        continue;
      for (std::size_t arc = matrix.offsets[queue[next]];
           arc < matrix.offsets[queue[next] + 1] && arcs < most_arcs; ++arc, ++arcs) {
        if (seen.insert(matrix.neighbours[arc]).second) queue.push_back(matrix.neighbours[arc]);
      }
    }
    if (arcs == most_arcs)
      least = std::min(least, static_cast<double>(queue.size() - 1) / static_cast<double>(arcs));
  }
  return least;
}

}  // namespace lgrass::detail
