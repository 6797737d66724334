// A diagonal that is a rounded sum perturbs the matrix that was meant. This estimates how far that
// perturbation moves a solution.
#pragma once

#include "host/solve/methods/setup.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

struct Movement {
  /// The largest change, over the largest entry of x. It is 0 where that is too small to matter.
  double share = 0;
  /// The rows that move too far.
  std::vector<NodeId> rows;
};

/// `x` is the solution that was found under this preconditioner.
Movement movement_by_rounding(const Team& team, const System& system,
                              const PreconditionerSetup& setup, Span<const double> x,
                              double tolerance);

/// The caller's rows, ascending, where the vector's magnitude is above the bound.
std::vector<NodeId> rows_above(const System& system, Span<const double> vector, double bound);

/// The rows that are so light beside the largest entry of x that an error of `share` of that entry
/// would underflow in their residual. Components where x is 0 are left out.
std::vector<NodeId> rows_that_underflow(const Team& team, const System& system,
                                        Span<const double> x, double share);

}  // namespace lgrass::detail
