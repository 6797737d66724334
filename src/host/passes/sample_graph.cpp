#include "host/passes/sample_graph.hpp"

#include "host/graph/assembly/assemble.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {
namespace {

// The sample's own numbers have all their digits, so what is only the input's rounding is told
// here.
Precision precision_of(const Pass& last) {
  constexpr std::size_t kSamples = 256;
  std::vector<double> terms;
  std::vector<double> sums;
  const Array<DrawnEdge>& edges = last.draw.edges;
  for (std::size_t i = 0; i < edges.size(); i += (edges.size() / kSamples) | 1)
    terms.push_back(edges[i].weight);
  for (std::size_t i = 0; i < last.nodes(); i += (last.nodes() / kSamples) | 1)
    sums.push_back(last.diagonal[i]);
  return Precision::of(terms, sums);
}

// A row keeps its excess, or the share by which it falls short.
void add_diagonal(const Pass& last, Span<const double> weights, double share, Entries& entries) {
  std::vector<double> volumes(last.nodes());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (const NodeId end : {last.draw.edges[i].u, last.draw.edges[i].v})
      volumes[end] += share * weights[i];
  }
  const double slack = precision_of(last).row_slack(0) + Precision().row_slack(last.nodes());
  for (NodeId node = 0; node < last.nodes(); ++node) {
    const double given = last.diagonal[node];
    if (given == 0) continue;
    const double whole = share * last.degrees.volumes[node];
    const double excess = std::abs(given) - whole;
    const double magnitude = std::abs(excess) <= slack * whole ? volumes[node]
                             : excess > 0                      ? volumes[node] + excess
                                          : volumes[node] * (std::abs(given) / whole);
    entries.sides[kDiagonal].push_back(
        {Entry::key_of(node, node), std::copysign(magnitude, given)});
  }
}

GraphSummary summary_of(const Pass& last, double share, GraphSummary of_sample) {
  const Tally& tally = last.tally;
  const bool drops = last.plan.options.negative == Negative::drop;
  of_sample.weighted = last.traits.weighted;
  of_sample.entries = tally.entries;
  of_sample.loops = tally.loops;
  of_sample.zero_weights = tally.zeros;
  of_sample.negatives_dropped = drops ? tally.negatives : 0;
  of_sample.negatives_flipped = drops ? 0 : tally.negatives;
  of_sample.repeats = of_sample.unequal_edges = 0;
  of_sample.two_way_edges = share < 1 || tally.is_mirrored() ? tally.arcs / 2 : 0;
  return of_sample;
}

}  // namespace

Graph sample_graph(Pass last, Array<double> weights, double share) {
  GraphOptions options = last.plan.options;
  options.invert_weights &= last.traits.weighted;
  // A draw that has every arc goes through the rules as the input would in memory.
  const bool is_whole = last.draw.threshold == 0;
  // The two directions stay apart until their signs are settled, or they might cancel.
  if (!is_whole) options.symmetrize = Symmetrize::sum;
  Entries entries;
  entries.nodes = last.nodes();
  entries.is_matrix = last.traits.is_matrix;
  entries.stated_symmetric = true;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const DrawnEdge& edge = last.draw.edges[i];
    const double weight =
        std::copysign(is_whole ? last.draw.magnitude(edge) : share * weights[i], edge.weight);
    entries.sides[edge.u < edge.v ? kAbove : kBelow].push_back(
        {Entry::key_of(edge.u, edge.v), options.invert_weights ? 1 / weight : weight});
  }
  if (entries.is_matrix && last.traits.weighted) {
    if (!is_whole) add_diagonal(last, weights, share, entries);
    for (NodeId node = 0; is_whole && node < last.nodes(); ++node)
      entries.sides[kDiagonal].push_back({Entry::key_of(node, node), last.diagonal[node]});
  }
  weights = {};
  last.draw.edges = {};
  const auto restate = [&](GraphSummary& summary) {
    const GraphSummary own = std::exchange(summary, summary_of(last, share, summary));
    if (!is_whole || !last.traits.weighted) return;
    summary.repeats = own.repeats;
    summary.two_way_edges = own.two_way_edges;
    summary.unequal_edges = own.unequal_edges;
  };
  return assemble(std::move(entries), options, restate);
}

}  // namespace lgrass::detail
