#pragma once

#include "host/contest/tree/effectiveness_order.hpp"
#include "host/contest/tree/spanning_forest.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// Kruskal's forest without sorting any edge, and so with `edges` left empty.
SpanningForest boruvka_forest(const Team& team, const GraphData& graph,
                              const OrderView& effectiveness);

/// `edges` are ascending.
std::vector<EdgeId> in_kruskal_order(const Team& team, Span<const EdgeId> edges,
                                     const OrderView& effectiveness);

}  // namespace lgrass::detail
