// One right-hand side's x and true residual, and the vector operations between passes of CG.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {

class Iterate {
 public:
  /// Refers to its arguments. `x` is empty or a first guess, which is dropped if it is worse than
  /// 0.
  Iterate(const Team& team, const System& system, const DoubleDoubleVector& b,
          DoubleDoubleVector& x);

  /// The largest entry of x.
  double size() const { return size_; }
  bool is_double_double() const { return !x_.low.empty(); }
  /// Keeps x in double-double precision from now on.
  void extend_precision();

  /// Sets residual() to the part of b - A x that a correction can remove. Returns the norm of the
  /// whole residual, for the caller's matrix.
  double find_residual();
  /// Does most of the next find_residual() of several iterates of one system at once.
  static void prepare_residuals(Span<Iterate* const> all);
  Span<double> residual() { return r_; }
  double residual_norm() const { return residual_norm_; }
  /// About the residual norm that rounding x to doubles causes. A smaller one gains nothing.
  double residual_floor() const { return residual_floor_; }
  /// Whether the backward error of every row is within a few roundings.
  bool is_at_floor() const;

  Array<double> preconditioned(const ApproximateInverse& inverse) const;
  /// The error that rounding the residual could hide: the net current into a cluster is lost beside
  /// the far larger currents within it.
  double hidden_error(const ApproximateInverse& inverse) const;
  /// A bound from below on the largest error, which needs no preconditioner.
  double least_possible_error() const;

  /// Adds the correction, with which the caller has overwritten residual().
  void add_correction();

 private:
  void keep_guess_if_useful();
  void remove_null_part();
  void drop_noise();
  void measure_x();

  const Team& team_;
  const System& system_;
  const DoubleDoubleVector& b_;
  DoubleDoubleVector& x_;
  Array<double> r_;
  /// r_ has it already, from judging a guess or from prepare_residuals().
  bool has_true_residual_ = false;
  double size_ = 0;
  double residual_norm_ = 0;
  double residual_floor_ = 0;
};

}  // namespace lgrass::detail
