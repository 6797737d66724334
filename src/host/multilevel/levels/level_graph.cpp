#include "host/multilevel/levels/level_graph.hpp"

namespace lgrass::detail {

LevelGraph::LevelGraph(const Laplacian& matrix)
    : LevelView{matrix.size(),
                matrix.neighbours.size(),
                matrix.offsets.data(),
                matrix.offsets.data() + (matrix.offsets.empty() ? 0 : 1),
                matrix.neighbours.data(),
                matrix.weights.data(),
                matrix.volumes.data(),
                matrix.excess.data()} {}

LevelGraph::LevelGraph(Storage own)
    : LevelView{own.begins.size(),  own.neighbours.size(), own.begins.data(),
                own.ends.data(),    own.neighbours.data(), own.weights.data(),
                own.volumes.data(), own.excess.data()},
      storage(std::move(own)) {}

// Small blocks keep more threads busy, and large ones make a better smoother.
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

std::vector<Range> blocks_of(const Team& team, const LevelGraph& graph, std::size_t count) {
  constexpr std::size_t kStep = 64;
  std::vector<std::size_t> costs(count == 1 ? 0 : divide_up(graph.size, kStep));
  const auto measure = [&](std::size_t step) {
    std::size_t cost = 0;
    for (std::size_t node = step * kStep; node < std::min(graph.size, (step + 1) * kStep); ++node)
      cost += graph.degree(node) + LevelGraph::kRowCost;
    costs[step] = cost;
  };
  team.for_each(costs.size(), measure, Team::kGrain / 8);
  std::partial_sum(costs.begin(), costs.end(), costs.begin());
  std::vector<Range> blocks(count, {0, graph.size});
  for (std::size_t block = 1; block < count; ++block) {
    const auto cut = std::lower_bound(costs.begin(), costs.end(), graph.cost() * block / count);
    blocks[block - 1].end = blocks[block].begin =
        kStep * static_cast<std::size_t>(cut - costs.begin());
  }
  return blocks;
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

LevelGraph renumbered(const Team& team, LevelGraph graph, Span<const NodeId> order) {
  const std::size_t size = graph.size;
  Array<NodeId> place(size);
  LevelGraph::Storage own{Array<std::uint32_t>(size), Array<std::uint32_t>(size),
                          Array<NodeId>(graph.arcs),  std::move(graph.storage.weights),
                          Array<double>(size),        Array<double>(size)};
  team.for_each(size, [&](std::size_t node) {
    const NodeId old = order[node];
    place[old] = static_cast<NodeId>(node);
    own.begins[node] = graph.begins[old];
    own.ends[node] = graph.ends[old];
    own.volumes[node] = graph.volumes[old];
    own.excess[node] = graph.given_excess[old];
  });
  team.for_each(graph.arcs,
                [&](std::size_t arc) { own.neighbours[arc] = place[graph.neighbours[arc]]; });
  LevelGraph result(std::move(own));
  result.weights = graph.weights;
  result.least_excess = graph.least_excess;
  result.shift = graph.shift;
  return result;
}

}  // namespace lgrass::detail
