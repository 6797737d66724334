#include "host/spectral/thin/thinned_graph.hpp"

#include "host/runtime/memory_limit.hpp"
#include "host/spectral/thin/thinner.hpp"

namespace lgrass::detail {

std::optional<ThinnedGraph> thin(const Team& team, const GraphData& graph, std::size_t wanted,
                                 std::uint64_t seed) {
  if (graph.edges() < 2 * wanted) return std::nullopt;
  require_memory(100 * wanted, "thinning the graph");
  const auto draw_by = [&](const DrawRule& rule, const Estimate& estimate) {
    Draw draw(rule);
    draw.offer(team, estimate, 0, graph.edges(),
               [ends = graph.ends.data(), weights = graph.weights.data()](std::size_t edge) {
                 return Edge{ends[edge].u, ends[edge].v, weights[edge]};
               });
    draw.trim(team, estimate);
    return draw;
  };
  Estimate degrees = estimate_by(graph.volumes);
  Draw draw = draw_by(Thinner::first_rule(seed), degrees);
  Thinner thinner(team, seed, wanted, std::move(degrees), draw);
  draw = draw_by(thinner.rule(), thinner.estimate());
  while (!thinner.is_last(draw)) {
    thinner.learn_from(team, std::move(draw));
    draw = draw_by(thinner.rule(), thinner.estimate());
  }
  if (!thinner.stands_for_graph(draw)) return std::nullopt;

  GraphData part;
  part.nodes = graph.nodes;
  part.weights = thinner.weigh(team, draw);
  part.ends = Array<Ends>(draw.edges.size());
  Array<EdgeId> in_whole(draw.edges.size());
  team.for_each(in_whole.size(), [&](std::size_t i) {
    part.ends[i] = {draw.edges[i].u, draw.edges[i].v};
    in_whole[i] = static_cast<EdgeId>(draw.edges[i].ticket);
  });
  return ThinnedGraph{finish_graph(team, std::move(part)), std::move(in_whole)};
}

}  // namespace lgrass::detail
