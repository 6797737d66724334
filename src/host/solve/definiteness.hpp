// What dominance would have told at once: is the matrix definite, singular or indefinite?
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// Throws InputError if the matrix is indefinite by more than rounding. Null vectors that are found
/// go to the system's components, with a note. Returns the least eigenvalue of the preconditioned
/// matrix beside those, or 0 if that could not be told.
double examine_definiteness(const Team& team, System& system, const Approximation& approximation,
                            std::size_t most_iterations);

}  // namespace lgrass::detail
