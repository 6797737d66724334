#pragma once

#include "host/solve/prepared_system.hpp"
#include "lgrass/resistance.hpp"

namespace lgrass::detail {

/// Each is within 100 times the options' tolerance, or else a note says so. Throws Error if a solve
/// runs out of iterations, or has no finite result.
Resistances pair_resistances(const Graph& graph, Span<const NodePair> pairs,
                             const ResistanceOptions& options);

}  // namespace lgrass::detail
