// Preconditioned conjugate gradients, for several right-hand sides in step. Every sum has a fixed
// order, so the iterates do not depend on the threads.
#pragma once

#include <cmath>

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// precondition(z) replaces a residual with its image. `residual` starts as b.
template <std::size_t kLanes, class Precondition>
class ConjugateGradients {
 public:
  using Lanes = Block<kLanes>;

  ConjugateGradients(const Team& team, const Laplacian& matrix, const Precondition& precondition,
                     Blocks<kLanes> residual)
      : team_(team),
        matrix_(matrix),
        precondition_(precondition),
        r_(std::move(residual)),
        x_(r_.size()),
        p_(r_.size()),
        z_(r_.size()) {
    initial_ = current_ = sum_of(team_, r_.size(), [&](std::size_t i) {
      x_[i] = p_[i] = {};
      z_[i] = r_[i];
      return r_[i] * r_[i];
    });
  }

  /// By the recurrence, and relative to b.
  double residual(std::size_t lane) const {
    return initial_[lane] > 0 ? std::sqrt(current_[lane] / initial_[lane]) : 0;
  }

  /// r' pinv(P) r as of the last precondition(), relative to the first. No scaling of a row fools
  /// it.
  double energy(std::size_t lane) const {
    return first_rz_[lane] > 0 ? rz_[lane] / first_rz_[lane] : 0;
  }

  /// One iteration of the lanes whose residual is above the tolerance, or whose energy is above its
  /// own. False if there were none.
  bool step(double tolerance, double energy_tolerance = HUGE_VAL) {
    std::array<bool, kLanes> active{};
    for (std::size_t k = 0; k < kLanes; ++k)
      active[k] = !broken_[k] && (residual(k) > tolerance || energy(k) > energy_tolerance);
    if (std::none_of(active.begin(), active.end(), [](bool lane) { return lane; })) return false;
    precondition();
    advance(active);
    return true;
  }

  /// The first half of an iteration. z() is then pinv(P) r.
  void precondition() {
    precondition_(z_.data());
    last_rz_ = rz_;
    rz_ = sum_of(team_, r_.size(), [&](std::size_t i) { return r_[i] * z_[i]; });
    if (std::exchange(is_first_, false)) first_rz_ = rz_;
  }

  /// The second half.
  void advance(const std::array<bool, kLanes>& active) {
    const std::size_t size = r_.size();
    for (std::size_t k = 0; k < kLanes; ++k)
      beta_[k] = active[k] && last_rz_[k] > 0 ? rz_[k] / last_rz_[k] : 0;
    team_.for_each(size, [&, beta = beta_](std::size_t i) { p_[i] = z_[i] + beta * p_[i]; });
    const Lanes curvature = sum_of(team_, size, [&](std::size_t i) {
      z_[i] = matrix_.row_times(i, p_.data());
      return p_[i] * z_[i];
    });
    for (std::size_t k = 0; k < kLanes; ++k) {
      const double alpha = rz_[k] / curvature[k];
      broken_[k] =
          broken_[k] || (active[k] && !(rz_[k] > 0 && std::isfinite(alpha) &&
                                        (alpha > 0 || (alpha < 0 && passes_negative_curvature_))));
      alpha_[k] = active[k] && !broken_[k] ? alpha : 0;
    }
    current_ = sum_of(team_, size, [&, alpha = alpha_](std::size_t i) {
      x_[i] += alpha * p_[i];
      r_[i] -= alpha * z_[i];
      z_[i] = r_[i];
      return r_[i] * r_[i];
    });
  }

  /// The energy of the last direction's rounding errors, over its own.
  Lanes noise() const {
    constexpr double kRoundoff = 0x1p-53;
    Lanes share = sum_of(team_, p_.size(), [&](std::size_t i) {
      return (kRoundoff * kRoundoff * matrix_.diagonal(i)) * (p_[i] * p_[i]);
    });
    for (std::size_t k = 0; k < kLanes; ++k) share[k] *= alpha_[k] / rz_[k];
    return share;
  }

  /// For a matrix that rounding may have made indefinite.
  void pass_negative_curvature() { passes_negative_curvature_ = true; }
  /// Such a lane cannot go on, though it is not at its tolerance.
  bool is_broken(std::size_t lane) const { return broken_[lane]; }

  /// The last step's coefficients, which are also Lanczos's. An idle lane has an alpha of 0.
  const Lanes& alpha() const { return alpha_; }
  const Lanes& beta() const { return beta_; }
  const Blocks<kLanes>& x() const { return x_; }
  const Blocks<kLanes>& z() const { return z_; }

 private:
  const Team& team_;
  const Laplacian& matrix_;
  const Precondition& precondition_;
  Blocks<kLanes> r_;
  Blocks<kLanes> x_;
  Blocks<kLanes> p_;
  Blocks<kLanes> z_;
  Lanes initial_{};
  Lanes current_{};
  Lanes first_rz_{};
  Lanes last_rz_{};
  Lanes rz_{};
  Lanes alpha_{};
  Lanes beta_{};
  std::array<bool, kLanes> broken_{};
  bool is_first_ = true;
  bool passes_negative_curvature_ = false;
};

}  // namespace lgrass::detail
