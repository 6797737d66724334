// A sample is random, so its spectrum is checked. With d edges at a node, no sample of a complete
// graph is closer than 1 +- 2 sqrt(d - 1) / d, and a good sample of any graph is about that close.
// A vector whose ratio is outside that band marks a cut that is too light or too heavy, and the
// edges that carry its energy are weighed again.
#pragma once

#include <optional>
#include <string>

#include "host/multilevel/iterative_solver.hpp"
#include "host/spectral/sample/sampling.hpp"

namespace lgrass::detail {

/// Gives the sample the best weights that it finds, which may be the graph's own times one factor.
/// Returns a note if a cut is still missed. `solver` is for `whole`, the graph's Laplacian.
std::optional<std::string> check_and_repair(const Team& team, const GraphData& graph,
                                            const Laplacian& whole, const Components& components,
                                            const IterativeSolver& solver, std::uint64_t seed,
                                            Sample& sample);

}  // namespace lgrass::detail
