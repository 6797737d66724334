#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// Of the graph's edges, over a spanning forest of the sparsifier, whose edges are `in_graph`. The
/// forest is chosen by the graph's effectiveness, so for the contest rule it is the rule's own.
double tree_stretch(const Team& team, const GraphData& graph, const GraphData& sparsifier,
                    Span<const EdgeId> in_graph);

}  // namespace lgrass::detail
