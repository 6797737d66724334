// A diagonal that is a rounded sum makes the matrix a little other than the one that was meant.
// This finds how far that moves a solution.
#pragma once

#include "host/solve/methods/approach.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

struct Movement {
  /// The largest, over the largest entry of x. It is 0 where that is too small to matter.
  double share = 0;
  /// Those that move too far.
  std::vector<NodeId> rows;
};

/// `x` is the solution that the approach has found.
Movement movement_by_rounding(const Team& team, const System& system, const Approach& approach,
                              Span<const double> x, double tolerance);

/// The caller's rows, ascending, where the vector's magnitude is above the bound.
std::vector<NodeId> rows_above(const System& system, Span<const double> vector, double bound);

}  // namespace lgrass::detail
