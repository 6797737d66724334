// Kruskal's forest by Boruvka's rounds. Sorting its edges then gives Kruskal's order.
//
// A dense graph first runs on the edges above a sampled threshold. Those are a prefix of the order,
// so the forest that they give is final, and most other edges then lie inside one component. Where
// they do not, as between clusters, the same is done again with the edges that still join two.
#include "host/contest/tree/boruvka.hpp"

#include "host/contest/tree/boruvka_rounds.hpp"
#include "host/runtime/sample.hpp"
#include "host/runtime/staged.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kDenseEdgesPerNode = 4;
// With equal weights the early edges lie around the root and join little, so the filter pays later.
constexpr std::size_t kDenseTiedEdgesPerNode = 8;
constexpr std::size_t kFirstEdgesPerNode = 2;
// A pass over the edges costs about as much as Boruvka's rounds do on one in so many.
constexpr std::size_t kEdgesPerLink = 16;

// A place in the order of step 3.
struct Threshold {
  std::uint64_t key;
  std::size_t edge;

  bool admits(std::uint64_t other_key, std::size_t other_edge) const {
    return other_key == key ? other_edge <= edge : other_key < key;
  }
};

constexpr Threshold kAllEdges{~std::uint64_t{0}, ~std::size_t{0}};

// It admits about `wanted` of the edges that join two components, or all if they are not many more.
template <class Joins>
Threshold sampled_threshold(const Team& team, const GraphData& graph,
                            const OrderView& effectiveness, std::size_t wanted,
                            const Joins& joins) {
  const std::size_t draws = std::clamp<std::size_t>(graph.edges() / 128, 16, 2048);
  std::vector<Threshold> samples =
      sample_of<Threshold>(team, graph.edges(), draws, [&](std::size_t edge) {
        return joins(edge) ? std::optional(Threshold{effectiveness.key(edge), edge}) : std::nullopt;
      });
  const std::size_t place = wanted * draws / graph.edges();
  if (samples.size() <= 2 * place) return kAllEdges;
  const auto chosen = samples.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(samples.begin(), chosen, samples.end(),
                   [](Threshold a, Threshold b) { return !a.admits(b.key, b.edge); });
  return *chosen;
}

void choose_edges(const Team& team, const GraphData& graph, OrderView effectiveness,
                  std::uint8_t* in_forest) {
  const Ends* const ends = graph.ends.data();
  BoruvkaRounds boruvka(team, graph, effectiveness.has_short_keys(), in_forest);
  const std::size_t dense =
      effectiveness.has_short_keys() ? kDenseTiedEdgesPerNode : kDenseEdgesPerNode;
  if (graph.edges() < dense * graph.nodes) {
    return boruvka.run([=](Range range, LinkWriter& out) {
      staged(
          range, [=](std::size_t edge) { return effectiveness.key(edge); },
          [&](std::size_t edge, std::uint64_t key) {
            out.add(key, edge, ends[edge].u, ends[edge].v);
          });
    });
  }
  const std::size_t wanted =
      std::max(kFirstEdgesPerNode * graph.nodes, graph.edges() / kEdgesPerLink / 4);
  Threshold threshold =
      sampled_threshold(team, graph, effectiveness, wanted, [](std::size_t) { return true; });
  boruvka.run([=](Range range, LinkWriter& out) {
    const auto is_early = [=](std::size_t edge) {
      return threshold.admits(effectiveness.key(edge), edge);
    };
    for_picked(range, is_early, [&](Span<const EdgeId> edges) {
      for (const EdgeId edge : edges) out.prefetch(ends[edge].u);
      for (const EdgeId edge : edges)
        out.add(effectiveness.key(edge), edge, ends[edge].u, ends[edge].v);
    });
  });
  while (threshold.edge != kAllEdges.edge && boruvka.components() > 1) {
    const std::uint32_t* const component = boruvka.node_components();
    const auto joins = [=](std::size_t edge) {
      return component[ends[edge].u] != component[ends[edge].v];
    };
    threshold = sampled_threshold(team, graph, effectiveness,
                                  std::max(wanted, graph.edges() / kEdgesPerLink), joins);
    boruvka.run([=](Range range, LinkWriter& out) {
      for_picked(range, joins, [&](Span<const EdgeId> edges) {
        for (const EdgeId edge : edges)
          __builtin_prefetch(effectiveness.values.terms + ends[edge].u);
        for (const EdgeId edge : edges) {
          const std::uint64_t key = effectiveness.key(edge);
          if (threshold.admits(key, edge))
            out.add(key, edge, component[ends[edge].u], component[ends[edge].v]);
        }
      });
    });
  }
}

}  // namespace

SpanningForest boruvka_forest(const Team& team, const GraphData& graph,
                              const OrderView& effectiveness) {
  SpanningForest forest;
  forest.contains = team.filled<std::uint8_t>(graph.edges(), 0);
  choose_edges(team, graph, effectiveness, forest.contains.data());
  forest.list_in_edge_order(team);
  return forest;
}

std::vector<EdgeId> in_kruskal_order(const Team& team, Span<const EdgeId> edges,
                                     const OrderView& effectiveness) {
  const Array<KeyedEdge> items(edges.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    items[i] = {effectiveness.key(edges[i]), edges[i], 0};
  });
  digit_sort<KeyedEdge>(team, items, Array<KeyedEdge>(edges.size()).data());
  std::vector<EdgeId> ordered(edges.size());
  team.for_each(edges.size(), [&](std::size_t i) { ordered[i] = items[i].edge; });
  return ordered;
}

}  // namespace lgrass::detail
