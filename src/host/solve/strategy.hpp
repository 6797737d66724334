#pragma once

#include "host/solve/approach.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// Chooses what the options leave open for the shortest total time. The result refers to the first
/// three arguments. A system that is not dominant is examined, and may gain null vectors and notes.
std::unique_ptr<Approach> choose_approach(const Team& team, System& system,
                                          const SolveOptions& options, std::size_t expected_solves);

}  // namespace lgrass::detail
