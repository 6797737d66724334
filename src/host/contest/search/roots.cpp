#include "host/contest/search/roots.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/gather.hpp"

namespace lgrass::detail {
namespace {

struct BetterRoot {
  const double* volumes;
  bool operator()(NodeId a, NodeId b) const {
    return volumes[a] > volumes[b] || (volumes[a] == volumes[b] && a < b);
  }
};

}  // namespace

NodeId first_root(const Team& team, const GraphData& graph) {
  const double* volumes = graph.volumes.data();
  const auto best_in = [volumes](Range range) {
    return static_cast<NodeId>(std::max_element(volumes + range.begin, volumes + range.end) -
                               volumes);
  };
  const std::vector<NodeId> bests = team.map_ranges(graph.nodes, best_in, 4 * Team::kGrain);
  return *std::min_element(bests.begin(), bests.end(), BetterRoot{volumes});
}

Array<NodeId> all_roots(const Team& team, const GraphData& graph, NodeId first,
                        Span<const std::uint32_t> hops) {
  const SharedSets components(team, graph.nodes);
  team.for_each(graph.nodes, [&](std::size_t node) {
    if (hops[node] != kUnreached) return;
    for (const NodeId neighbour : graph.around(node)) {
      if (neighbour > node) break;
      components.unite(neighbour, static_cast<NodeId>(node), BetterRoot{graph.volumes.data()});
    }
  });
  Array<NodeId> roots = indices_where(team, graph.nodes, [&](std::size_t node) {
    return hops[node] == kUnreached ? components.find(static_cast<NodeId>(node)) == node
                                    : node == first;
  });
  std::swap(roots[0], *std::lower_bound(roots.begin(), roots.end(), first));
  return roots;
}

}  // namespace lgrass::detail
