// The refinement of one right-hand side under one preconditioner. It measures what the stopping
// rule needs, while refinement.cpp steps up to eight of them together.
#pragma once

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/solve/iterate.hpp"
#include "host/solve/refinement.hpp"
#include "host/solve/stopping.hpp"

namespace lgrass::detail {

/// What all right-hand sides share under one preconditioner.
struct Stage {
  const Team& team;
  const System& system;
  const PreconditionerSetup& setup;
  const SolveOptions& options;
  std::size_t iterations_to_fallback;
};

/// Converts CG's relative measures in one pass to those of the stopping rule.
struct PassUnits {
  /// At the start of the pass. The error is not yet divided by the size of x.
  GoalRatios first_ratios;
  /// The largest entry of the first preconditioned residual, in CG's units.
  double first_z = 0;
  /// From CG's units to those of x.
  double scale = 1;
};

class Refinement {
 public:
  Refinement(const Stage& stage, Refined& result)
      : stage_(stage),
        result_(result),
        iterate_(stage.team, stage.system, *result.b, result.x),
        first_iteration_(result.iterations) {
    result.setup = &stage.setup;
  }

  Refined& result() const { return result_; }
  Iterate& iterate() { return iterate_; }
  std::size_t left_to_fallback() const {
    return stage_.iterations_to_fallback - (result_.iterations - first_iteration_);
  }

  /// The residual, which the pass will overwrite with the correction.
  VectorView begin_pass() {
    find_residual();
    VectorView view{iterate_.residual().data()};
    view.scale = units_.scale = energy_scale(stage_.team, stage_.system.laplacian, view);
    return view;
  }

  /// Under a whole factor: judges x by its residual alone, and is true if x meets both goals.
  bool is_solved_by_bound() {
    find_residual();
    if (!(iterate_.residual_norm() <= residual_goal())) return false;
    const double error = stage_.setup.error_factor * stage_.setup.error_per_backward_error * 2 *
                         iterate_.least_possible_error();
    if (!(error <= error_goal(stage_.options.tolerance) * iterate_.size())) return false;
    result_.error = error == 0 ? 0 : error / iterate_.size();
    result_.end = End::solved;
    return true;
  }

  /// Adds the factor's solution for the residual, unless that has overflowed. CG scales its
  /// vectors.
  void add_direct_correction() {
    if (std::isinf(largest_entry(stage_.team, iterate_.residual()))) return;
    iterate_.add_correction();
    ++result_.iterations;
  }

  std::size_t iterations_left() const { return stage_.options.max_iterations - result_.iterations; }

  /// Judges x by its preconditioned residual. True if it is to be corrected.
  bool needs_correction(double first_z) {
    measure(first_z);
    const NextStep next = next_step(solve_);
    least_ratios_.residual = std::min(least_ratios_.residual, units_.first_ratios.residual);
    // The error of x = 0 is x itself, whatever the estimate.
    if (solve_.has_x)
      least_ratios_.error = std::min(least_ratios_.error, units_.first_ratios.error);
    if (next == NextStep::accept) result_.end = End::solved;
    if (next == NextStep::out_of_iterations) result_.end = End::out_of_iterations;
    if (next == NextStep::fall_back)
      result_.end = iterate_.is_at_floor() ? End::at_floor : End::stalled;
    if (next == NextStep::correct_in_double_double) iterate_.extend_precision();
    pass_ = {};
    pass_.earlier_passes = solve_.passes;
    lanczos_ = {};
    return next == NextStep::correct || next == NextStep::correct_in_double_double;
  }

  /// |b - A x| / |b|, by the recurrence.
  double estimated_residual(const CgLane& lane) const {
    return lane.residual() * iterate_.residual_norm() / result_.b_norm;
  }

  /// After CG has advanced, which multiplied the residual by `fall`. True if the pass is over.
  bool is_over_after_step(const CgLane& lane, double fall) {
    if (lane.is_broken) return true;
    lanczos_.add(lane.alpha, lane.beta);
    ++result_.iterations;
    ++pass_.steps;
    if (iterations_left() == 0 || left_to_fallback() == 0) return true;
    // The preconditioned residual is one iteration old. Assuming that it fell as the residual did
    // saves one application. A few heavy rows make that wrong, so a hard solve does not assume it.
    if (iterate_.is_double_double()) return false;
    PassMeasurements expected = pass_;
    expected.ratios = ratios_of(lane, fall);
    expected.energy = lane.energy() * std::pow(std::max(fall, kMostTrustedFall), 2);
    return check_pass(expected, limits()) == PassEnd::done;
  }

  /// After CG has preconditioned. True if the pass is over.
  bool is_over(const CgLane& lane) {
    pass_.ratios = ratios_of(lane, 1);
    record_energy(pass_, lane.energy());
    return check_pass(pass_, limits()) != PassEnd::not_yet;
  }

  void end_pass() {
    ++solve_.passes;
    // A pass that has diverged would spoil x, and its Lanczos coefficients reflect only rounding.
    const bool has_stagnated = check_pass(pass_, limits()) == PassEnd::stagnated;
    if (has_stagnated && !(pass_.energy < 1)) return;
    if (stage_.setup.is_measured && !has_stagnated)
      least_eigenvalue_ = std::min(least_eigenvalue_, std::abs(lanczos_.extremes().least));
    iterate_.add_correction();
  }

 private:
  using End = Refined::End;

  static constexpr double kMostTrustedFall = 0.01;

  double residual_goal() const {
    return std::max(stage_.options.tolerance * result_.b_norm, iterate_.residual_floor());
  }
  void find_residual() {
    result_.residual = iterate_.find_residual();
    if (!result_.first_residual) result_.first_residual = result_.residual;
  }
  PassLimits limits() const {
    return {stage_.setup.inverse->attainable_energy(), stage_.setup.condition};
  }

  double error_factor() const {
    const PreconditionerSetup& estimator = stage_.setup.estimator();
    return std::isinf(least_eigenvalue_) ? estimator.assumed_error_factor()
                                         : std::max(1 / least_eigenvalue_, estimator.error_factor);
  }

  // The largest error of an entry.
  double absolute_error(double first_z) const {
    const PreconditionerSetup& setup = stage_.setup;
    double z = units_.scale * first_z;
    if (setup.error_estimator || setup.is_rescaled) {
      z = largest_entry(stage_.team, iterate_.preconditioned(*setup.estimator().inverse));
    }
    double error = z == 0 ? 0 : error_factor() * z;
    if (stage_.system.has_unresolved_clusters)
      error = std::max(error, iterate_.hidden_error(*setup.estimator().inverse));
    // Rows so light that they underflow in CG show only in this bound. Floats are not used there.
    return setup.has_floats ? error : std::max(error, iterate_.least_possible_error());
  }

  void measure(double first_z) {
    const double tolerance = stage_.options.tolerance;
    const double error = absolute_error(first_z);
    result_.error = error == 0 ? 0 : error / iterate_.size();
    units_.first_ratios = {iterate_.residual_norm() / residual_goal(),
                           error / error_goal(tolerance)};
    units_.first_z = first_z;
    solve_.ratios = {units_.first_ratios.residual, result_.error / error_goal(tolerance)};
    // An x that is mostly error shrinks with it, so earlier errors are divided by the current size.
    solve_.least_ratios = {least_ratios_.residual, least_ratios_.error / iterate_.size()};
    solve_.has_x = iterate_.size() > 0;
    solve_.is_double_double = iterate_.is_double_double();
    solve_.iterations_left = iterations_left();
    solve_.left_to_fallback = left_to_fallback();
  }

  GoalRatios ratios_of(const CgLane& lane, double fall_of_z) const {
    const double size = std::max(iterate_.size(), units_.scale * lane.largest_x);
    const double share = fall_of_z * lane.largest_z / units_.first_z;
    // An error that cannot be estimated is no reason to go on.
    const double error = std::isinf(error_factor()) ? 0 : units_.first_ratios.error * share / size;
    return {units_.first_ratios.residual * lane.residual(), error};
  }

  const Stage& stage_;
  Refined& result_;
  Iterate iterate_;
  std::size_t first_iteration_;
  SolveMeasurements solve_;
  PassMeasurements pass_;
  PassUnits units_;
  /// The least ratios that any pass has started with.
  GoalRatios least_ratios_;
  Lanczos lanczos_;
  /// Of the preconditioned matrix, as far as any pass has seen.
  double least_eigenvalue_ = HUGE_VAL;
};

}  // namespace lgrass::detail
