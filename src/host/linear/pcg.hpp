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

  /// False once a lane has broken down: it cannot go on, though it is not at its tolerance.
  bool is_active(std::size_t lane, double tolerance) const {
    return !broken_[lane] && residual(lane) > tolerance;
  }

  /// One iteration of the lanes that are above the tolerance. False if there were none.
  bool step(double tolerance) {
    std::array<bool, kLanes> active{};
    for (std::size_t k = 0; k < kLanes; ++k) active[k] = is_active(k, tolerance);
    if (std::none_of(active.begin(), active.end(), [](bool lane) { return lane; })) return false;
    const std::size_t size = r_.size();
    precondition_(z_.data());
    const Lanes rz = sum_of(team_, size, [&](std::size_t i) { return r_[i] * z_[i]; });
    for (std::size_t k = 0; k < kLanes; ++k)
      beta_[k] = active[k] && rz_[k] > 0 ? rz[k] / rz_[k] : 0;
    rz_ = rz;
    team_.for_each(size, [&, beta = beta_](std::size_t i) { p_[i] = z_[i] + beta * p_[i]; });
    const Lanes curvature = sum_of(team_, size, [&](std::size_t i) {
      z_[i] = matrix_.row_times(i, p_.data());
      return p_[i] * z_[i];
    });
    for (std::size_t k = 0; k < kLanes; ++k) {
      const double alpha = rz[k] / curvature[k];
      broken_[k] = broken_[k] || (active[k] && !(rz[k] > 0 && alpha > 0 && std::isfinite(alpha)));
      alpha_[k] = active[k] && !broken_[k] ? alpha : 0;
    }
    current_ = sum_of(team_, size, [&, alpha = alpha_](std::size_t i) {
      x_[i] += alpha * p_[i];
      r_[i] -= alpha * z_[i];
      z_[i] = r_[i];
      return r_[i] * r_[i];
    });
    return true;
  }

  /// The last step's coefficients, which are also Lanczos's. An idle lane has an alpha of 0.
  const Lanes& alpha() const { return alpha_; }
  const Lanes& beta() const { return beta_; }
  const Blocks<kLanes>& x() const { return x_; }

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
  Lanes rz_{};
  Lanes alpha_{};
  Lanes beta_{};
  std::array<bool, kLanes> broken_{};
};

}  // namespace lgrass::detail
