// A caller's right-hand side may hardly excite a slow mode, and then neither r nor the
// preconditioned r shows the error in that mode. A random one excites them all.
#pragma once

#include <optional>

#include "host/linear/components.hpp"
#include "host/linear/krylov_space.hpp"

namespace lgrass::detail {

/// Of unit variance, and about normal.
double probe_entry(std::size_t node);

/// The least eigenvalue of the preconditioned matrix, outside its null space. Absent if that is
/// below `least_of_interest`, or if not every mode has shown in a hundred iterations.
std::optional<double> least_eigenvalue(const Team& team, const Laplacian& matrix,
                                       const Components& components,
                                       const ApproximateInverse& inverse, double least_of_interest);

}  // namespace lgrass::detail
