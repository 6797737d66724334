#include "host/contest/tree/offline_lca.hpp"

#include "host/contest/tree/root_subtrees.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

void find_lcas_offline(const Team& team, const GraphData& graph, const RootedForest& forest,
                       Span<KeyedEdge> edges) {
  constexpr std::uint32_t kNone = ~std::uint32_t{0};
  struct Query {
    Place earlier;
    std::uint32_t next;
  };
  const std::size_t places = forest.nodes.size();
  const RootSubtrees subtrees(team, forest);
  // Each query waits in a list at its later end.
  const Array<std::uint32_t> waiting = team.filled(places, kNone);
  const Array<Query> queries(edges.size());
  for (std::uint32_t i = 0; i < edges.size(); ++i) {
    poll_hooks_at(i);
    const Place a = forest.place_of[graph.ends[edges[i].edge].u];
    const Place b = forest.place_of[graph.ends[edges[i].edge].v];
    edges[i].lca = subtrees.root_between(a, b);
    if (edges[i].lca == kTop)
      queries[i] = {std::min(a, b), std::exchange(waiting[std::max(a, b)], i)};
  }

  // A finished subtree points to its parent, so a place leads to its lowest unfinished ancestor.
  const Array<Place> open(places);
  std::iota(open.begin(), open.end(), 0);
  for (Place place = 1; place < places; ++place) {
    poll_hooks_at(place);
    for (Place done = place - 1; done != forest.nodes[place].parent; done = open[done]) {
      open[done] = forest.nodes[done].parent;
    }
    for (std::uint32_t i = waiting[place]; i != kNone; i = queries[i].next) {
      edges[i].lca = find_root(open.data(), queries[i].earlier);
    }
  }
}

}  // namespace lgrass::detail
