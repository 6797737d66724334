// Thinning a graph that is in memory.
#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

struct ThinnedGraph {
  Graph graph;
  /// For each of its edges, the same edge of the whole graph.
  Array<EdgeId> in_whole;
};

/// `wanted` of the graph's edges, with weights that make them stand for all. Nothing if that would
/// not pay, or if it could not be made sure of.
std::optional<ThinnedGraph> thin(const Team& team, const GraphData& graph, std::size_t wanted,
                                 std::uint64_t seed);

}  // namespace lgrass::detail
