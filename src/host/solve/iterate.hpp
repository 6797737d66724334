// The x of one right-hand side and its true residual: all the vector work between passes of CG.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {

class Iterate {
 public:
  /// Refers to its arguments. `x` is empty or a first guess, which is dropped if it is worse than
  /// 0.
  Iterate(const Team& team, const System& system, const WideVector& b, WideVector& x);

  /// The largest entry of x.
  double size() const { return size_; }
  bool is_wide() const { return !x_.low.empty(); }
  /// From now on, x is kept in twice a double's digits.
  void widen();

  /// Sets residual() to the part of b - A x that a correction can remove. Returns the norm of the
  /// whole, for the caller's matrix.
  double find_residual();
  Span<double> residual() { return r_; }
  double residual_norm() const { return residual_norm_; }
  /// About the norm that rounding x to doubles leaves, so a smaller one is worth nothing.
  double residual_floor() const { return residual_floor_; }
  /// Is every row off by no more than a few roundings?
  bool is_at_floor() const;

  Array<double> preconditioned(const Approximation& approximation) const;
  /// The error that the rounding of the residual could hide: a net current into a cluster is lost
  /// beside the far larger ones within it.
  double hidden_error(const Approximation& approximation) const;
  /// A bound from below on the largest error, which needs no preconditioner.
  double least_possible_error() const;

  /// residual() has been overwritten with the correction.
  void add_correction();

 private:
  void weigh_guess();
  void remove_null_part();
  void drop_noise();
  void measure_x();

  const Team& team_;
  const System& system_;
  const WideVector& b_;
  WideVector& x_;
  Array<double> r_;
  double size_ = 0;
  double residual_norm_ = 0;
  double residual_floor_ = 0;
};

}  // namespace lgrass::detail
