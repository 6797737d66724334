// The set-up for a matrix that is not diagonally dominant. Its row sums do not show whether it is
// definite, so it is balanced, given a preconditioner, and then probed with that.
#pragma once

#include "host/solve/methods/setup.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// The result refers to the system, which may gain null vectors and notes. Throws InputError if the
/// matrix is indefinite.
SetupPtr set_up_general(const Team& team, System& system, const SolveOptions& options,
                        std::size_t solves, const PreconditionerSetup* earlier);

}  // namespace lgrass::detail
