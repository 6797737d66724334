#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// Throws InputError, which names an entry or a row and any flag that helps, unless the graph
/// stands for its Laplacian or for a symmetric, diagonally dominant matrix.
void require_sdd(const GraphData& graph);

}  // namespace lgrass::detail
