// The rules that make edges of two tidy directions.
#pragma once

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

void require_both_directions(const Entries& entries);

/// Sets the graph's ends and weights.
void join_sides(const Team& team, const Entries& entries, Symmetrize rule, GraphData& graph);

}  // namespace lgrass::detail
