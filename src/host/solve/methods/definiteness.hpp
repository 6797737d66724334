// Tests whether a matrix that is not diagonally dominant is definite, singular or indefinite.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// What one random probe has shown.
struct Definiteness {
  /// The least eigenvalue of the preconditioned matrix, beside null vectors. It is 0 if that could
  /// not be told.
  double least = 0;
  /// How the matrix was seen to be indefinite by more than rounding. Empty if it was not.
  std::string negative_curvature;
  /// Of unit length on each component that has a null vector and had none, and 0 elsewhere. It is
  /// empty if there is no such component.
  Array<double> null;
  /// Some component has a null vector beside its known one.
  bool has_further_null_vector = false;
  /// Some vector that was taken for null is further from that than rounding explains.
  bool may_be_shifted = false;

  bool is_definite() const {
    return least > 0 && negative_curvature.empty() && null.empty() && !has_further_null_vector;
  }
};

/// The preconditioner must work in doubles. Each value of `probe` gives another random vector.
Definiteness examine_definiteness(const Team& team, const System& system,
                                  const ApproximateInverse& inverse, std::size_t most_iterations,
                                  std::size_t probe = 0);

}  // namespace lgrass::detail
