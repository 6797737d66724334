#include "host/contest/tree/effectiveness.hpp"

#include <cmath>

namespace lgrass::detail {

Array<double> log_table(const Team& team, const GraphData& graph) {
  Array<double> logs(std::size_t{graph.max_degree} + 1);
  team.for_each(logs.size(), [&](std::size_t degree) {
    logs[degree] = degree == 0 ? 0 : std::log(static_cast<double>(degree));
  });
  return logs;
}

Effectiveness::Effectiveness(const Team& team, const GraphData& graph,
                             Span<const std::uint32_t> hops)
    : terms_(graph.nodes),
      logs_(log_table(team, graph)),
      view_{graph.ends.data(), graph.weights.data(), terms_.data(), logs_.data()} {
  team.for_each(graph.nodes, [&](std::size_t node) {
    terms_[node] = {hops[node], graph.degree(node)};
  });
}

Array<KeyedEdge> keyed_edges(const Team& team, const EffectivenessView& effectiveness,
                             std::size_t edges) {
  Array<KeyedEdge> items(edges);
  team.for_each(edges, [&](std::size_t edge) {
    items[edge] = {effectiveness.key(edge), static_cast<EdgeId>(edge), 0};
  });
  return items;
}

}  // namespace lgrass::detail
