#include "host/solve/refinement.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/runtime/watch.hpp"
#include "host/solve/iterate.hpp"
#include "host/solve/stopping.hpp"

namespace lgrass::detail {
namespace {

using End = Refined::End;

// What is the same for all right-hand sides under one approach.
struct Stage {
  const Team& team;
  const System& system;
  const Approach& approach;
  const SolveOptions& options;
  std::size_t patience;
};

// What CG's own measures stand for, in one pass.
struct PassUnits {
  /// The misses that the pass began with. The error's is not yet divided by the size of x.
  Misses first_misses;
  /// The largest entry of the first preconditioned residual, in CG's units.
  double first_image = 0;
  /// From CG's units to those of x.
  double scale = 1;
};

// One right-hand side under one approach.
class Refinement {
 public:
  Refinement(const Stage& stage, Refined& result)
      : stage_(stage),
        result_(result),
        iterate_(stage.team, stage.system, *result.b, result.x),
        first_iteration_(result.iterations) {
    result.approach = &stage.approach;
    result.b_norm = norm_of(stage.team, result.b->high);
  }

  Refined& result() const { return result_; }
  std::size_t patience_left() const {
    return stage_.patience - (result_.iterations - first_iteration_);
  }

  /// The residual, which the pass will overwrite with the correction.
  SideView begin_pass() {
    result_.residual = iterate_.find_residual();
    SideView side{iterate_.residual().data()};
    side.scale = units_.scale = energy_scale(stage_.team, stage_.system.laplacian, side);
    return side;
  }

  /// Judges x by its preconditioned residual. True if it is to be corrected.
  bool needs_correction(double first_image) {
    measure(first_image);
    const NextStep next = next_step(solve_);
    least_misses_.residual = std::min(least_misses_.residual, units_.first_misses.residual);
    // The error of x = 0 is x itself, whatever the estimate.
    if (solve_.has_x)
      least_misses_.error = std::min(least_misses_.error, units_.first_misses.error);
    if (next == NextStep::accept) result_.end = End::solved;
    if (next == NextStep::out_of_iterations) result_.end = End::out_of_iterations;
    if (next == NextStep::fall_back)
      result_.end = iterate_.is_at_floor() ? End::at_floor : End::stalled;
    if (next == NextStep::correct_wide) iterate_.widen();
    pass_ = {};
    pass_.earlier_passes = solve_.passes;
    lanczos_ = {};
    return next == NextStep::correct || next == NextStep::correct_wide;
  }

  /// |b - A x| / |b|, by the recurrence.
  double estimated_residual(const ConjugateGradients& pcg, std::size_t lane) const {
    return pcg.residual(lane) * iterate_.residual_norm() / result_.b_norm;
  }

  /// After CG has advanced, which multiplied the residual by `fall`. True if the pass is over.
  bool is_over_after_step(const ConjugateGradients& pcg, std::size_t lane, double fall) {
    if (pcg.is_broken(lane)) return true;
    lanczos_.add(pcg.alpha()[lane], pcg.beta()[lane]);
    ++result_.iterations;
    ++pass_.steps;
    if (iterations_left() == 0 || patience_left() == 0) return true;
    // The preconditioned residual is a step behind. To take it to fall as the residual did saves
    // one application. A few huge rows make that wrong, so a hard solve does without it.
    if (iterate_.is_wide()) return false;
    PassMeasurements expected = pass_;
    expected.misses = misses_of(pcg, lane, fall);
    expected.energy = pcg.energy(lane) * std::pow(std::max(fall, kMostTrustedFall), 2);
    return judge_pass(expected, limits()) == PassEnd::done;
  }

  /// After CG has preconditioned. True if the pass is over.
  bool is_over(const ConjugateGradients& pcg, std::size_t lane) {
    pass_.misses = misses_of(pcg, lane, 1);
    record_energy(pass_, pcg.energy(lane));
    return judge_pass(pass_, limits()) != PassEnd::not_yet;
  }

  void end_pass() {
    ++solve_.passes;
    // A pass that has diverged would only spoil x, and its coefficients tell of rounding.
    const bool has_stagnated = judge_pass(pass_, limits()) == PassEnd::stagnated;
    if (has_stagnated && !(pass_.energy < 1)) return;
    if (stage_.approach.is_measured && !has_stagnated)
      least_eigenvalue_ = std::min(least_eigenvalue_, std::abs(lanczos_.extremes().least));
    iterate_.add_correction();
  }

 private:
  static constexpr double kMostTrustedFall = 0.01;

  std::size_t iterations_left() const { return stage_.options.max_iterations - result_.iterations; }
  PassLimits limits() const {
    return {stage_.approach.approximation->reach(), stage_.approach.condition};
  }

  double understatement() const {
    const Approach& estimator = stage_.approach.estimator();
    return std::isinf(least_eigenvalue_)
               ? estimator.assumed_understatement()
               : std::max(1 / least_eigenvalue_, estimator.understatement);
  }

  // The largest error of an entry.
  double absolute_error(double first_image) const {
    const Approach& approach = stage_.approach;
    double image = units_.scale * first_image;
    if (approach.judge || approach.is_rescaled) {
      image =
          largest_entry(stage_.team, iterate_.preconditioned(*approach.estimator().approximation));
    }
    double error = image == 0 ? 0 : understatement() * image;
    if (stage_.system.has_unresolved_clusters)
      error = std::max(error, iterate_.hidden_error(*approach.estimator().approximation));
    // Rows so light that they underflow in CG show only here. Floats are not used where any can.
    return approach.has_floats ? error : std::max(error, iterate_.least_possible_error());
  }

  void measure(double first_image) {
    const double tolerance = stage_.options.tolerance;
    const double error = absolute_error(first_image);
    const double residual_goal = std::max(tolerance * result_.b_norm, iterate_.residual_floor());
    result_.error = error == 0 ? 0 : error / iterate_.size();
    units_.first_misses = {iterate_.residual_norm() / residual_goal, error / error_goal(tolerance)};
    units_.first_image = first_image;
    solve_.misses = {units_.first_misses.residual, result_.error / error_goal(tolerance)};
    // While x is mostly error it shrinks as that does, so earlier errors are taken over today's
    // size.
    solve_.least_misses = {least_misses_.residual, least_misses_.error / iterate_.size()};
    solve_.has_x = iterate_.size() > 0;
    solve_.is_wide = iterate_.is_wide();
    solve_.iterations_left = iterations_left();
    solve_.patience_left = patience_left();
  }

  Misses misses_of(const ConjugateGradients& pcg, std::size_t lane, double fall_of_image) const {
    const double size = std::max(iterate_.size(), units_.scale * pcg.largest_x(lane));
    const double share = fall_of_image * pcg.largest_z(lane) / units_.first_image;
    // An error that cannot be estimated is no reason to go on.
    const double error =
        std::isinf(understatement()) ? 0 : units_.first_misses.error * share / size;
    return {units_.first_misses.residual * pcg.residual(lane), error};
  }

  const Stage& stage_;
  Refined& result_;
  Iterate iterate_;
  std::size_t first_iteration_;
  SolveMeasurements solve_;
  PassMeasurements pass_;
  PassUnits units_;
  /// The least of the passes' first misses.
  Misses least_misses_;
  Lanczos lanczos_;
  /// Of the preconditioned matrix, as far as any pass has seen.
  double least_eigenvalue_ = HUGE_VAL;
};

// Residuals fall by about one factor an iteration.
void report(std::size_t iteration, double residual, double tolerance) {
  report_iteration(iteration, residual);
  report_progress(std::log(residual) / std::log(tolerance));
}

// Returns those that have not ended.
std::vector<Refinement*> run_pass(KrylovSpace& space, const std::vector<Refinement*>& lanes,
                                  double tolerance) {
  std::vector<SideView> sides(lanes.size());
  for (std::size_t k = 0; k < lanes.size(); ++k) sides[k] = lanes[k]->begin_pass();
  ConjugateGradients pcg(space, sides);
  pcg.pass_negative_curvature();
  pcg.precondition();
  LaneSet active;
  std::vector<Refinement*> corrected;
  for (std::size_t k = 0; k < lanes.size(); ++k) {
    active[k] = lanes[k]->needs_correction(pcg.largest_z(k));
    if (active[k]) corrected.push_back(lanes[k]);
  }
  while (active.any()) {
    Lanes before{};
    for (std::size_t k = 0; k < lanes.size(); ++k) before[k] = pcg.residual(k);
    pcg.advance(active);
    std::size_t iteration = 0;
    double residual = 0;
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      if (!active[k]) continue;
      active[k] = !lanes[k]->is_over_after_step(pcg, k, std::min(pcg.residual(k) / before[k], 1.0));
      if (pcg.is_broken(k)) continue;
      iteration = std::max(iteration, lanes[k]->result().iterations);
      residual = std::max(residual, lanes[k]->estimated_residual(pcg, k));
    }
    if (iteration > 0) report(iteration, residual, tolerance);
    if (active.any()) pcg.precondition();
    for (std::size_t k = 0; k < lanes.size(); ++k)
      active[k] = active[k] && !lanes[k]->is_over(pcg, k);
  }
  if (!corrected.empty()) space.finish(sides);
  for (Refinement* lane : corrected) lane->end_pass();
  return corrected;
}

// The right-hand sides that an approach has failed.
struct Failures {
  std::vector<Refined*> stalled;
  std::vector<Refined*> too_slow;
};

Failures run_stage(const Stage& stage, const std::vector<Refined*>& all) {
  std::vector<Refinement> lanes;
  lanes.reserve(all.size());
  std::vector<Refinement*> running(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) running[k] = &lanes.emplace_back(stage, *all[k]);
  const std::unique_ptr<KrylovSpace> space =
      stage.approach.approximation->space(stage.team, all.size());
  while (!running.empty()) running = run_pass(*space, running, stage.options.tolerance);
  Failures failed;
  for (const Refinement& lane : lanes) {
    Refined& result = lane.result();
    if (result.end == End::at_floor && result.error <= error_goal(stage.options.tolerance))
      result.end = End::solved;
    if (result.end == End::at_floor || result.end == End::stalled)
      (lane.patience_left() == 0 ? failed.too_slow : failed.stalled).push_back(&result);
  }
  return failed;
}

}  // namespace

// The estimate is no strict bound, so the promise of 100 times the tolerance has a margin.
double error_goal(double tolerance) { return std::max(10 * tolerance, 64 * kDoubleRoundoff); }

void refine_solutions(const Team& team, const Plan& plan, const SolveOptions& options,
                      Span<Refined* const> all) {
  std::vector<Refined*> left(all.begin(), all.end());
  // Where a hierarchy is slow in floats it is as slow in doubles, so those wait for the last
  // resort.
  std::vector<Refined*> too_slow;
  for (std::size_t index = 0; index < plan.size(); ++index) {
    const bool is_last = index + 1 == plan.size();
    if (is_last) left.insert(left.end(), too_slow.begin(), too_slow.end());
    if (left.empty()) continue;
    const Approach& approach = plan.at(index);
    // The diagonal is slow by nature, and whoever asks for it waits for it.
    const std::size_t patience = is_last || approach.judge ? SIZE_MAX : plan.patience;
    const Failures failed = run_stage({team, plan.system(), approach, options, patience}, left);
    left = failed.stalled;
    std::vector<Refined*>& next = approach.info.method == Method::multilevel ? too_slow : left;
    next.insert(next.end(), failed.too_slow.begin(), failed.too_slow.end());
  }
}

Array<double> estimate_errors(const Team& team, const System& system, const Refined& refined) {
  Array<double> errors(refined.b->high.size());
  find_residual(team, system, *refined.b, refined.x, errors);
  system.components.project(team, errors.data());
  refined.approach->estimator().approximation->apply(team, errors.data());
  system.components.project(team, errors.data());
  return errors;
}

}  // namespace lgrass::detail
