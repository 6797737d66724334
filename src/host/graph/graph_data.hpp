#pragma once

#include <cstdint>

#include "host/runtime/pages.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// u < v.
struct Ends {
  NodeId u;
  NodeId v;
};

struct GraphData {
  std::size_t nodes = 0;
  /// By EdgeId.
  Array<Ends> ends;
  Array<double> weights;
  /// Adjacency in CSR form, each list ascending.
  Array<std::uint32_t> offsets;
  Array<NodeId> neighbours;
  Array<double> volumes;
  std::uint32_t max_degree = 0;
  /// Both 0 if there are no edges.
  double min_weight = 0;
  double max_weight = 0;
  GraphSummary summary;
  /// Of a matrix with values and a diagonal: the diagonal less the volumes. Otherwise empty.
  Array<double> diagonal_excess;
  /// Of such a matrix: the edges whose entries were positive, ascending.
  std::vector<EdgeId> positive_entries;

  std::size_t edges() const { return ends.size(); }
  std::uint32_t degree(std::size_t node) const { return offsets[node + 1] - offsets[node]; }
  Span<const NodeId> around(std::size_t node) const {
    return {neighbours.data() + offsets[node], degree(node)};
  }
};

/// The weight of each entry of `neighbours`.
Array<double> arc_weights(const Team& team, const GraphData& graph);

/// Completes a graph whose `nodes`, `ends` and `weights` are set and valid. `diagonal_excess` comes
/// in as the diagonal itself.
Graph finish_graph(const Team& team, GraphData graph);

}  // namespace lgrass::detail
