// Preconditioners that are factors: of the whole matrix, or of a sparsifier.
#pragma once

#include "host/factor/factor.hpp"
#include "host/solve/methods/setup.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// The multiple of its diagonal that a preconditioner adds to a matrix that is not dominant, to be
/// definite where the matrix is singular. Rounding along a null vector is divided by this shift, so
/// it is larger where some null vectors are unknown and cannot be projected out.
inline double shift_of(const System& system) {
  if (system.is_dominant) return 0;
  return std::max(system.has_unknown_null_vectors ? 1e-7 : 1e-10, system.slack());
}

/// Allows a factor that costs about as much as the iterations of one solve.
FactorPolicy cheap_for_whole(const System& system);

/// Allows a factor as costly as a sparsifier's may be.
FactorPolicy as_costly_as_sparsifier(const System& system, std::size_t expected_solves);

/// Null unless it is within the policy, or can keep the order of the earlier factor.
SetupPtr whole_factor(const Team& team, const System& system, const FactorPolicy& policy,
                      const Factor* earlier = nullptr);

/// Without a budget in the options, it has as many edges as leave the factor cheap.
SetupPtr sparsifier_factor(const Team& team, const System& system, const SolveOptions& options,
                           std::size_t expected_solves);

}  // namespace lgrass::detail
