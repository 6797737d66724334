// A caller's right-hand side may hardly excite a slow mode, and then neither the residual nor its
// image shows the error in that mode. A random one excites them all.
#pragma once

#include <optional>

#include "host/linear/components.hpp"
#include "host/linear/krylov_space.hpp"

namespace lgrass::detail {

/// Of unit variance, and about normal.
double probe_entry(std::size_t node);

struct ProbeLimits {
  std::size_t most_iterations;
  /// The probe is given up as soon as the eigenvalue is known to be below this.
  double least_of_interest = 0;
};

/// The least eigenvalue of the preconditioned matrix, outside its null space. Absent if the probe
/// did not converge far enough for every mode to have shown.
std::optional<double> least_eigenvalue(const Team& team, const Laplacian& matrix,
                                       const Components& components,
                                       const Approximation& approximation, ProbeLimits limits);

}  // namespace lgrass::detail
