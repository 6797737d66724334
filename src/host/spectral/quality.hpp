#pragma once

#include "host/graph/graph_data.hpp"
#include "lgrass/quality.hpp"

namespace lgrass::detail {

/// Of a sparsifier's edge. Throws EdgeError, about `blamed`, if the graph lacks it.
EdgeId edge_in(const Graph& graph, NodeId u, NodeId v, Ends blamed);

Quality measure_quality(const Graph& graph, const Graph& sparsifier, const QualityOptions& options);

}  // namespace lgrass::detail
