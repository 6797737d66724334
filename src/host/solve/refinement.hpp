// Iterative refinement around PCG, and when to stop.
//
// x is kept in twice a double's digits, and each pass solves for the correction that its true
// residual asks for. The preconditioner P is a subgraph with the same excess, so it is no stiffer
// than A, and pinv(P) r is about as large as the error pinv(A) r, or larger. Scaling a row changes
// neither. A solution must pass both that test and the residual's.
#pragma once

#include "host/solve/prepared_system.hpp"
#include "host/solve/residual.hpp"

namespace lgrass::detail {

struct Refined {
  enum class End {
    /// Both tests are met.
    solved,
    /// Another pass gains nothing.
    stalled,
    out_of_iterations,
  };

  WideVector x;
  End end = End::stalled;
  /// Estimated: the largest error over the largest entry.
  double error = HUGE_VAL;
  std::size_t iterations = 0;
};

/// The estimated error that a tolerance allows.
double error_goal(double tolerance);

/// b is of a size near 1.
Refined refine_solution(const PreparedSystem& prepared, const WideVector& b, Against matrix,
                        std::size_t most_iterations);

}  // namespace lgrass::detail
