#include "host/eigen/local_order.hpp"

#include "host/graph/graph_data.hpp"
#include "host/linear/breadth_first.hpp"
#include "host/multilevel/levels/level_graph.hpp"

namespace lgrass::detail {
namespace {

Graph in_order(const Team& team, const Laplacian& matrix, Span<const NodeId> order) {
  Array<NodeId> place(order.size());
  team.for_each(order.size(),
                [&](std::size_t node) { place[order[node]] = static_cast<NodeId>(node); });
  std::vector<std::size_t> first_edge(order.size() + 1);
  team.for_each(order.size(), [&](std::size_t old) {
    for (std::size_t arc = matrix.offsets[old]; arc < matrix.offsets[old + 1]; ++arc)
      first_edge[place[old] + std::size_t{1}] += place[matrix.neighbours[arc]] < place[old] ? 1 : 0;
  });
  std::partial_sum(first_edge.begin(), first_edge.end(), first_edge.begin());
  GraphData graph;
  graph.nodes = order.size();
  graph.ends = Array<Ends>(first_edge.back());
  graph.weights = Array<double>(first_edge.back());
  team.for_ranges(order.size(), [&](Range rows) {
    std::vector<std::pair<NodeId, double>> earlier;
    for (std::size_t old = rows.begin; old < rows.end; ++old) {
      earlier.clear();
      for (std::size_t arc = matrix.offsets[old]; arc < matrix.offsets[old + 1]; ++arc) {
        if (const NodeId other = place[matrix.neighbours[arc]]; other < place[old])
          earlier.emplace_back(other, matrix.weights[arc]);
      }
      std::sort(earlier.begin(), earlier.end());
      std::size_t edge = first_edge[place[old]];
      for (const auto& [other, weight] : earlier) {
        graph.ends[edge] = {other, place[old]};
        graph.weights[edge++] = weight;
      }
    }
  });
  return finish_graph(team, std::move(graph));
}

}  // namespace

LocalOrder::LocalOrder(const Team& team, const Graph& given) : graph(given) {
  // These three read only the pattern.
  const Laplacian pattern(team, given, {}, {});
  if (!is_scattered(LevelGraph(pattern)) || tree_likeness(pattern) >= kLeastLikenessOfExpanders)
    return;
  order = BreadthFirst(pattern).order;
  graph = in_order(team, {team, given, {}}, order);
}

}  // namespace lgrass::detail
