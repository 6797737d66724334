#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// What a graph stands for in a system.
enum class Kind { laplacian, dominant, not_dominant };

/// Throws InputError, which names an entry or a row and any option that helps, for a matrix that is
/// unsymmetric, plainly indefinite, or not dominant though it must be.
Kind kind_of(const Team& team, const GraphData& graph, bool must_be_dominant);

/// `evidence` says how that was seen.
[[noreturn]] void refuse_indefinite(const std::string& evidence);

}  // namespace lgrass::detail
