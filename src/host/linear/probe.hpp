// A caller's right-hand side may hardly excite a slow mode, and then neither r nor the
// preconditioned r shows the error in that mode. A random one excites them all.
#pragma once

#include <optional>

#include "host/linear/components.hpp"
#include "host/linear/krylov_space.hpp"

namespace lgrass::detail {

inline constexpr std::size_t kMostTrialIterations = 100;

/// Of unit variance, and about normal.
double probe_entry(std::size_t node);

/// A right-hand side that rides in a second lane of the trial, where it costs little, since the
/// time goes into fetching neighbours.
struct Passenger {
  Span<const double> rhs;
  /// How far it got. Both are empty if it did not ride, or the trial failed.
  Array<double> x = {};
  /// After each iteration, and relative to the first.
  std::vector<double> residuals = {};
};

/// The least eigenvalue of the preconditioned matrix, outside its null space. Absent if that is
/// below `least_of_interest`, or if not every mode has shown in kMostTrialIterations.
std::optional<double> least_eigenvalue(const Team& team, const Laplacian& matrix,
                                       const Components& components,
                                       const ApproximateInverse& inverse, double least_of_interest,
                                       Passenger* passenger = nullptr);

}  // namespace lgrass::detail
