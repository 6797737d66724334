// Preconditioned conjugate gradients, for several right-hand sides in step.
#pragma once

#include <bitset>

#include "host/linear/krylov_space.hpp"
#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

using LaneSet = std::bitset<kMostLanes>;

/// A power of two for VectorView::scale, which brings the first r'z near 1 without rounding.
double energy_scale(const Team& team, const Laplacian& matrix, const VectorView& view);

class ConjugateGradients {
 public:
  ConjugateGradients(KrylovSpace& space, Span<const VectorView> rhs)
      : space_(space), initial_(space.start(rhs)), current_{initial_, {}} {}

  /// By the recurrence, and relative to b.
  double residual(std::size_t lane) const {
    return initial_[lane] > 0 ? std::sqrt(current_.product[lane] / initial_[lane]) : 0;
  }

  /// r'z as of the last precondition(), relative to the first. No scaling of a row fools it.
  double energy(std::size_t lane) const {
    return first_rz_[lane] > 0 ? preconditioned_.product[lane] / first_rz_[lane] : 0;
  }

  double absolute_energy(std::size_t lane) const { return preconditioned_.product[lane]; }
  std::size_t steps() const { return steps_; }
  double largest_z(std::size_t lane) const { return preconditioned_.largest[lane]; }
  double largest_x(std::size_t lane) const { return current_.largest[lane]; }

  /// One iteration of the lanes whose residual is above the tolerance, or whose energy is above its
  /// own. False if there were none.
  bool step(double tolerance, double energy_tolerance = HUGE_VAL);

  /// The two halves of an iteration.
  void precondition();
  void advance(LaneSet active);

  /// The last direction's p'Ap over its p'Dp.
  Lanes rayleigh_quotient() const;

  /// For a matrix that rounding may have made indefinite.
  void pass_negative_curvature() { passes_negative_curvature_ = true; }
  /// A breakdown: the lane cannot go on, though it has not converged.
  bool is_broken(std::size_t lane) const { return broken_[lane]; }

  /// The last step's coefficients, which are also Lanczos's. An idle lane has an alpha of 0.
  const Lanes& alpha() const { return alpha_; }
  const Lanes& beta() const { return beta_; }

 private:
  KrylovSpace& space_;
  Lanes initial_;
  KrylovSpace::Measures current_;
  KrylovSpace::Measures preconditioned_;
  Lanes first_rz_{};
  Lanes last_rz_{};
  Lanes curvature_{};
  Lanes alpha_{};
  Lanes beta_{};
  LaneSet broken_;
  std::size_t steps_ = 0;
  bool passes_negative_curvature_ = false;
};

}  // namespace lgrass::detail
