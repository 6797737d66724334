// Iterative refinement around PCG. stopping.hpp makes the decisions, from what is measured here.
//
// Each pass solves for a correction from the true residual r, so PCG may run on floats. If two
// passes are not enough, x is kept in double-double precision. The error pinv(A) r is estimated as
// the preconditioned residual times the preconditioner's error factor, which does not depend on the
// scaling of rows. A solution must meet the goals for both that error and the residual.
//
// A factor of the whole matrix first solves without CG, and is mostly done then.
#pragma once

#include "host/solve/methods/plan.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {

/// The estimated error that a tolerance allows.
double error_goal(double tolerance);

/// The state of one right-hand side during refinement, and its result.
struct Refined {
  enum class End {
    /// Both tests are met, or the residual is as small as the rounding of x allows.
    solved,
    /// The error is too large, but a direct solver would do no better.
    at_floor,
    /// No preconditioner makes any more progress.
    stalled,
    out_of_iterations,
  };

  /// Scaled to a largest entry near 1.
  const DoubleDoubleVector* b = nullptr;
  /// Empty for 0, or a first guess.
  DoubleDoubleVector x;
  /// Refinement adds to the count that it is given.
  std::size_t iterations = 0;
  End end = End::stalled;
  /// Estimated: the largest error over the largest entry.
  double error = HUGE_VAL;
  double b_norm = 0;
  /// |b - A x|, for the matrix that the caller gave.
  double residual = HUGE_VAL;
  /// The last one that was used.
  const PreconditionerSetup* setup = nullptr;
  /// That of the first guess.
  std::optional<double> first_residual = {};
};

/// Solves up to kMostLanes right-hand sides together, going down the plan's list as far as needed
/// from `first_stage`. Returns the last stage that solved any, or else the first.
std::size_t refine_solutions(const Team& team, const Plan& plan, const SolveOptions& options,
                             Span<Refined* const> all, std::size_t first_stage = 0);

/// The preconditioned residual of x, which is its error up to the error factor.
Array<double> estimate_errors(const Team& team, const System& system, const Refined& refined);

}  // namespace lgrass::detail
