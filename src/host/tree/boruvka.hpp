#pragma once

#include "host/graph/graph_data.hpp"
#include "host/tree/effectiveness_order.hpp"
#include "host/tree/spanning_forest.hpp"

namespace lgrass::detail {

/// Kruskal's forest without sorting every edge.
SpanningForest boruvka_forest(const Context& context, const GraphData& graph,
                              const OrderView& effectiveness);

}  // namespace lgrass::detail
