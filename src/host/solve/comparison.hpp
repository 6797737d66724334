#pragma once

#include "host/solve/system/system.hpp"
#include "lgrass/quality.hpp"

namespace lgrass::detail {

/// Sets the condition number, the iterations and the factor's size, and adds notes. The sparsifier
/// has weights, and its edges are the graph's `in_graph`.
void compare_matrices(const Team& team, const Graph& graph, const Graph& sparsifier,
                      Span<const EdgeId> in_graph, std::uint64_t seed, Quality& quality);

}  // namespace lgrass::detail
