// A preconditioner, and what it can vouch for.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "lgrass/solve.hpp"

namespace lgrass::detail {

struct Approach {
  std::unique_ptr<const Approximation> approximation;
  PreconditionerInfo info;
  /// The error may be about this many times the preconditioned residual.
  double understatement = 1;
  /// Each solve raises that to what its own coefficients show.
  bool is_measured = false;
  /// About the most that the preconditioned matrix's condition number can be.
  double condition = HUGE_VAL;
  /// About the condition number of the diagonally scaled matrix.
  double softness = HUGE_VAL;
  bool has_floats = false;
  /// Its CG works on a rescaled matrix, so the error is estimated by an application of its own.
  bool is_rescaled = false;
  /// Estimates the error, where this preconditioner cannot be trusted to. It may be null.
  std::unique_ptr<const Approach> judge;

  const Approach& estimator() const { return judge ? *judge : *this; }
  /// Before any coefficient is known.
  double assumed_understatement() const { return std::max(understatement, is_measured ? 10.0 : 1); }
};

}  // namespace lgrass::detail
