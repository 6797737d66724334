// Iterative refinement around PCG, and when to stop.
//
// Each pass solves for the correction that x's true residual r asks for, so PCG may run on floats.
// If two passes are not enough, x is kept in twice a double's digits. The error pinv(A) r is
// estimated by the preconditioned residual, times what the preconditioner may understate it by.
// Scaling a row changes neither. A solution must pass both that test and the residual's.
#pragma once

#include "host/solve/prepared_system.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {

/// The estimated error that a tolerance allows.
double error_goal(double tolerance);

/// One right-hand side on its way to a solution.
struct Refined {
  enum class End {
    /// Both tests are met.
    solved,
    /// Another pass gains nothing, and a direct solver would do no better.
    at_floor,
    /// Another pass gains nothing.
    stalled,
    out_of_iterations,
  };

  /// Of a size near 1.
  WideVector b;
  /// Empty for 0, or a first guess.
  WideVector x;
  Against matrix = Against::callers_matrix;
  End end = End::stalled;
  /// Estimated: the largest error over the largest entry.
  double error = HUGE_VAL;
  double b_norm = 0;
  /// |b - A x|, for the matrix that was asked for.
  double residual = HUGE_VAL;
  /// It counts on from what it is given.
  std::size_t iterations = 0;
  /// The last one that was used.
  const Approach* approach = nullptr;
};

/// Solves up to kMostLanes sides together.
void refine_solutions(const PreparedSystem& prepared, Span<Refined* const> sides);

}  // namespace lgrass::detail
