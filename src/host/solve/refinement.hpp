// Iterative refinement around PCG. stopping.hpp has its decisions, and this measures and acts.
//
// Each pass solves for the correction that x's true residual r asks for, so PCG may run on floats.
// If two passes are not enough, x is kept in twice a double's digits. The error pinv(A) r is
// estimated by the preconditioned residual, times what the preconditioner may understate it by.
// Scaling a row changes neither. A solution must pass both that test and the residual's.
#pragma once

#include "host/solve/methods/plan.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {

/// The estimated error that a tolerance allows.
double error_goal(double tolerance);

/// One right-hand side on its way to a solution.
struct Refined {
  enum class End {
    /// Both tests are met, or the residual is as small as the rounding of x allows.
    solved,
    /// The error is too large, but a direct solver would do no better.
    at_floor,
    /// No preconditioner gains any more.
    stalled,
    out_of_iterations,
  };

  /// Of a size near 1.
  const WideVector* b = nullptr;
  /// Empty for 0, or a first guess.
  WideVector x;
  /// It counts on from what it is given.
  std::size_t iterations = 0;
  End end = End::stalled;
  /// Estimated: the largest error over the largest entry.
  double error = HUGE_VAL;
  double b_norm = 0;
  /// |b - A x|, for the system's own caller's matrix.
  double residual = HUGE_VAL;
  /// The last one that was used.
  const Approach* approach = nullptr;
};

/// Solves up to kMostLanes right-hand sides together, going down the plan's list as far as needed.
void refine_solutions(const Team& team, const Plan& plan, const SolveOptions& options,
                      Span<Refined* const> all);

/// The preconditioned residual of x: its error, but for what the preconditioner understates.
Array<double> estimate_errors(const Team& team, const System& system, const Refined& refined);

}  // namespace lgrass::detail
