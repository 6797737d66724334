#include "host/multilevel/level_graph.hpp"

namespace lgrass::detail {

LevelGraph::LevelGraph(const Laplacian& matrix)
    : LevelView{matrix.size(),
                matrix.neighbours.size(),
                matrix.neighbours.size(),
                matrix.offsets.data(),
                matrix.offsets.data() + (matrix.offsets.empty() ? 0 : 1),
                matrix.neighbours.data(),
                matrix.weights.data(),
                matrix.volumes.data(),
                matrix.excess.data()} {}

LevelGraph::LevelGraph(Storage own, std::size_t arc_count)
    : LevelView{own.begins.size(),  arc_count,          own.neighbours.size(),
                own.begins.data(),  own.ends.data(),    own.neighbours.data(),
                own.weights.data(), own.volumes.data(), own.excess.data()},
      storage(std::move(own)) {}

// Small blocks feed more threads, and large ones smooth better.
std::size_t block_count(const LevelGraph& graph) {
  constexpr std::size_t kLeastCost = 25'000;
  constexpr std::size_t kMostCost = 160'000;
  constexpr std::size_t kEnough = 8;
  std::size_t count = 1;
  while (graph.cost() > count * (count < kEnough ? 2 * kLeastCost : kMostCost) &&
         2 * count <= graph.size)
    count *= 2;
  return count;
}

bool is_scattered(const LevelGraph& graph) {
  constexpr std::size_t kSamples = 1024;
  const std::size_t blocks = block_count(graph);
  if (blocks == 1) return false;
  const std::size_t near = graph.size / blocks;
  std::size_t arcs = 0;
  std::size_t far = 0;
  for (std::size_t node = 0; node < graph.size; node += (graph.size / kSamples) | 1) {
    const std::uint32_t step = 1 + graph.degree(node) / 16;
    for (std::size_t arc = graph.begins[node]; arc < graph.ends[node]; arc += step, ++arcs) {
      const std::size_t other = graph.neighbours[arc];
      far += std::max(node, other) - std::min(node, other) > near ? 1 : 0;
    }
  }
  return 5 * far > 2 * arcs;
}

LevelGraph renumbered(const Team& team, const LevelGraph& graph, Span<const NodeId> order) {
  constexpr std::size_t kLookAhead = 8;
  const std::size_t size = graph.size;
  Array<NodeId> place(size);
  LevelGraph::Storage own{Array<std::uint32_t>(size), Array<std::uint32_t>(size),
                          Array<NodeId>(graph.arcs),  Array<double>(graph.arcs),
                          Array<double>(size),        Array<double>(size)};
  const auto gather_nodes = [&](Range range) {
    std::size_t arcs = 0;
    for (std::size_t node = range.begin; node < range.end; ++node) {
      const NodeId old = order[node];
      place[old] = static_cast<NodeId>(node);
      own.volumes[node] = graph.volumes[old];
      own.excess[node] = graph.given_excess[old];
      own.begins[node] = graph.begins[old];
      own.ends[node] = graph.ends[old];
      arcs += graph.degree(old);
    }
    return arcs;
  };
  team.scan_ranges(size, gather_nodes, [&](Range range, std::size_t next) {
    for (std::size_t node = range.begin; node < range.end; ++node) {
      if (node + kLookAhead < range.end) {
        const std::size_t ahead = own.begins[node + kLookAhead];
        __builtin_prefetch(graph.neighbours + ahead);
        __builtin_prefetch(graph.weights + ahead);
        __builtin_prefetch(graph.weights + own.ends[node + kLookAhead]);
      }
      const std::size_t end = own.ends[node];
      for (std::size_t arc = std::exchange(own.begins[node], next); arc < end; ++arc, ++next) {
        own.neighbours[next] = place[graph.neighbours[arc]];
        own.weights[next] = graph.weights[arc];
      }
      own.ends[node] = static_cast<std::uint32_t>(next);
    }
  });
  LevelGraph result(std::move(own), graph.arcs);
  result.least_excess = graph.least_excess;
  result.shift = graph.shift;
  return result;
}

}  // namespace lgrass::detail
