// Step 2. Keys are computed where they are needed: that is cheaper than storing one for each edge.
#pragma once

#include "host/contest/tree/formulas.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"
#include "host/sort/keyed_edge.hpp"

namespace lgrass::detail {

/// log(d) for every degree up to the graph's largest.
Array<double> log_table(const Team& team, const GraphData& graph);

/// Plain pointers, for a hot loop to copy into registers.
struct EffectivenessView {
  const Ends* ends;
  const double* weights;
  const NodeTerms* terms;
  const double* logs;

  LGRASS_HOST_DEVICE double value(std::size_t edge) const {
    const Ends own = ends[edge];
    return effectiveness(weights[edge], terms[own.u], terms[own.v], logs);
  }
  /// Ascending keys, with ties in edge order, are the order of step 3.
  LGRASS_HOST_DEVICE std::uint64_t key(std::size_t edge) const {
    return descending_key(value(edge));
  }
};

class Effectiveness {
 public:
  Effectiveness() = default;
  Effectiveness(const Team& team, const GraphData& graph, Span<const std::uint32_t> hops);

  const EffectivenessView& view() const { return view_; }

 private:
  Array<NodeTerms> terms_;
  Array<double> logs_;
  EffectivenessView view_{};
};

/// Every edge with its key, in edge order.
Array<KeyedEdge> keyed_edges(const Team& team, const EffectivenessView& effectiveness,
                             std::size_t edges);

}  // namespace lgrass::detail
