// Which edges the reweighted rule keeps. Each has a chance that follows its leverage, as in
// sampling by effective resistance. But independent draws leave some nodes with too few edges and
// others with too many, so here each node gets about its share: the sum of its edges' chances.
#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

struct Sample {
  /// A spanning forest, and then the others as they were taken.
  std::vector<EdgeId> edges;
  /// Each one's own over its chance.
  std::vector<double> weights;
  /// For the user, if a check has found fault with it.
  std::optional<Message> note = {};
};

std::vector<Edge> edges_of(const GraphData& graph, const Sample& sample);

/// `count` is at least a spanning forest's, and less than the graph's.
Sample sample_edges(const Team& team, const GraphData& graph, Span<const double> leverages,
                    std::size_t count, std::uint64_t seed);

}  // namespace lgrass::detail
