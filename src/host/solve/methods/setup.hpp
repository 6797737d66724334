// A preconditioner that is set up, with the bounds that the stopping rule needs of it.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "lgrass/solve.hpp"

namespace lgrass::detail {

struct Aggregation;
class Factor;
struct Passenger;
struct PreconditionerSetup;
using SetupPtr = std::unique_ptr<PreconditionerSetup>;

/// What a set-up may draw on beside its matrix. Either may be null.
struct SetupHints {
  /// Made for a system with the same pattern.
  const PreconditionerSetup* earlier = nullptr;
  /// The one right-hand side that is to be solved, for the system's own sign and numbering.
  Passenger* passenger = nullptr;
};

struct PreconditionerSetup {
  std::unique_ptr<const ApproximateInverse> inverse;
  PreconditionerInfo info;
  /// The error may be this many times the preconditioned residual: 1 over the least eigenvalue.
  double error_factor = 1;
  /// Whether each solve raises that factor to what its Lanczos coefficients show.
  bool is_measured = false;
  /// About the most that the preconditioned matrix's condition number can be.
  double condition = HUGE_VAL;
  /// About the condition number of the diagonally scaled matrix.
  double scaled_condition = HUGE_VAL;
  bool has_floats = false;
  /// CG runs on a rescaled matrix, so estimating the error takes an extra application.
  bool is_rescaled = false;
  /// Another preconditioner, for one that is too weak to estimate the error. It may be null.
  SetupPtr error_estimator;
  /// Of a factor of a whole dominant matrix: no error is above this times the error factor times
  /// the largest residual over its diagonal. That judges a solution without a second solve.
  double error_per_backward_error = HUGE_VAL;

  /// What an update keeps: the order of a whole factor, which `inverse` owns, or the aggregates.
  const Factor* factor = nullptr;
  std::shared_ptr<const Aggregation> aggregation;
  /// Its aggregates were chosen for an earlier matrix.
  bool has_old_aggregates = false;

  const PreconditionerSetup& estimator() const {
    return error_estimator ? *error_estimator : *this;
  }
  /// The factor to use before a solve has measured it.
  double assumed_error_factor() const { return std::max(error_factor, is_measured ? 10.0 : 1); }
};

}  // namespace lgrass::detail
