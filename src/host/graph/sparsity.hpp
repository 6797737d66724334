// The pattern of a graph: its edges, and the entries that were given as 0.
#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// Throws InputError, or EdgeError for an edge of `graph` that the pattern lacks.
void require_within_pattern(const GraphData& graph, const GraphData& pattern);

bool have_one_pattern(const GraphData& a, const GraphData& b);

}  // namespace lgrass::detail
