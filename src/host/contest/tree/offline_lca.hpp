#pragma once

#include "host/contest/tree/rooted_forest.hpp"
#include "host/sort/keyed_edge.hpp"

namespace lgrass::detail {

/// Sets each edge's `lca` in linear time on one thread: by the root-subtree shortcut where that
/// applies, and by Tarjan's offline method for the rest.
void find_lcas_offline(const Team& team, const GraphData& graph, const RootedForest& forest,
                       Span<KeyedEdge> edges);

}  // namespace lgrass::detail
