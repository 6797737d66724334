#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// About how many levels a breadth-first search of the graph has, from the growth of a few small
/// balls. It reads a bounded number of arcs.
double estimated_depth(const GraphData& graph);

}  // namespace lgrass::detail
