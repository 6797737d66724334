// The scalars of conjugate gradients for one right-hand side. The host and the GPU both run this
// code, so they take the same decisions.
#pragma once

#include <cmath>
#include <cstddef>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {

/// How many right-hand sides are solved together.
inline constexpr std::size_t kMostLanes = 8;

/// A right-hand side has converged when it meets both tolerances.
struct Stopping {
  double tolerance = 1e-11;
  std::size_t most_iterations = 2'000;
  /// On r'z. A few heavy rows can dominate the residual's norm, but not this.
  double energy_tolerance = 1e-22;
};

/// Which lanes take the next step.
struct StepRule {
  /// A bit for each lane.
  unsigned active = ~0U;
  /// For a matrix that rounding may have made indefinite.
  bool passes_negative_curvature = false;

  LGRASS_HOST_DEVICE bool has(std::size_t lane) const { return (active >> lane & 1) != 0; }
};

/// r is the residual, z the preconditioned residual, and p the direction.
struct CgLane {
  /// By the recurrence, and relative to b.
  LGRASS_HOST_DEVICE double residual() const {
    return first_squares > 0 ? sqrt(squares / first_squares) : 0;
  }
  /// r'z, relative to the first. No scaling of a row fools it.
  LGRASS_HOST_DEVICE double energy() const { return first_rz > 0 ? rz / first_rz : 0; }

  LGRASS_HOST_DEVICE bool wants_step(const Stopping& stop) const {
    const double energy_left = steps == 0 ? residual() : energy();
    return !is_broken && steps < stop.most_iterations &&
           (residual() > stop.tolerance || energy_left > stop.energy_tolerance);
  }

  LGRASS_HOST_DEVICE bool has_converged(const Stopping& stop) const {
    // Rounding may keep a tight tolerance out of reach, and six digits serve every caller.
    constexpr double kEnoughEnergy = 1e-12;
    return (residual() <= stop.tolerance && energy() <= stop.energy_tolerance) ||
           (steps > 1 && fabs(energy()) <= kEnoughEnergy);
  }

  /// The next five are the stages of CG, in their order.
  LGRASS_HOST_DEVICE void start(double sum_of_squares) {
    *this = {};
    first_squares = squares = sum_of_squares;
  }

  LGRASS_HOST_DEVICE void record_preconditioned(double product, double largest) {
    last_rz = rz;
    rz = product;
    largest_z = is_finite(product) ? largest : HUGE_VAL;
    if (steps == 0) first_rz = product;
  }

  LGRASS_HOST_DEVICE double next_beta(bool is_active) const {
    return is_active && last_rz > 0 ? rz / last_rz : 0;
  }

  /// Chooses alpha from p'Ap.
  LGRASS_HOST_DEVICE void record_direction(double product, bool is_active, const StepRule& rule) {
    beta = next_beta(is_active);
    curvature = product;
    const double length = rz / curvature;
    const bool is_sound = rz > 0 && is_finite(length) &&
                          (length > 0 || (length < 0 && rule.passes_negative_curvature));
    is_broken = is_broken || (is_active && !is_sound);
    alpha = is_active && !is_broken ? length : 0;
  }

  LGRASS_HOST_DEVICE void record_step(double sum_of_squares, double largest) {
    squares = sum_of_squares;
    largest_x = is_finite(sum_of_squares) ? largest : HUGE_VAL;
    ++steps;
  }

  /// r'r, in the space's own units.
  double first_squares = 0;
  double squares = 0;
  double first_rz = 0;
  double last_rz = 0;
  double rz = 0;
  /// The largest entries of those vectors.
  double largest_z = 0;
  double largest_x = 0;
  /// p'Ap
  double curvature = 0;
  /// The last step's coefficients, which are also Lanczos's. An idle lane has an alpha of 0.
  double alpha = 0;
  double beta = 0;
  /// Those in which it was idle count too.
  std::size_t steps = 0;
  /// A breakdown: the lane cannot go on, though it has not converged.
  bool is_broken = false;

 private:
  LGRASS_HOST_DEVICE static bool is_finite(double value) { return fabs(value) < HUGE_VAL; }
};

}  // namespace lgrass::detail
