#include "host/solve/refinement.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/runtime/hooks.hpp"
#include "host/solve/iterate.hpp"
#include "host/solve/stopping.hpp"

namespace lgrass::detail {
namespace {

using End = Refined::End;

// What all right-hand sides share under one preconditioner.
struct Stage {
  const Team& team;
  const System& system;
  const PreconditionerSetup& setup;
  const SolveOptions& options;
  std::size_t iterations_to_fallback;
};

// Converts CG's relative measures in one pass to those of the stopping rule.
struct PassUnits {
  /// At the start of the pass. The error is not yet divided by the size of x.
  GoalRatios first_ratios;
  /// The largest entry of the first preconditioned residual, in CG's units.
  double first_z = 0;
  /// From CG's units to those of x.
  double scale = 1;
};

// A whole factor solves from 0 as fast as from a guess, so only one that may be a solution already
// is worth a pass to judge. A few rows show that most are not.
DoubleDoubleVector& without_idle_guess(const Stage& stage, Refined& result) {
  constexpr std::size_t kSamples = 64;
  constexpr double kRoundings = 32;
  const Laplacian& matrix = stage.system.laplacian;
  // The samples leave out the rounding of the matrix, where that is more than a double's.
  const bool is_direct = std::isfinite(stage.setup.error_per_backward_error) &&
                         !stage.system.corrects_lost_excess() && stage.system.departures().empty();
  for (std::size_t row = 0; is_direct && !result.x.high.empty() && row < matrix.size();
       row += (matrix.size() / kSamples) | 1) {
    const double* const x = result.x.high.data();
    const double allowed = stage.options.tolerance * result.b_norm +
                           kRoundings * kDoubleRoundoff * matrix.diagonal(row) * std::abs(x[row]);
    if (std::abs(result.b->high[row] - row_of_product(matrix, row, x)) > allowed) result.x = {};
  }
  return result.x;
}

// The refinement of one right-hand side under one preconditioner.
class Refinement {
 public:
  Refinement(const Stage& stage, Refined& result)
      : stage_(stage),
        result_(result),
        iterate_(stage.team, stage.system, *result.b, without_idle_guess(stage, result)),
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
    error_bound_ = stage_.setup.error_factor * stage_.setup.error_per_backward_error * 2 *
                   iterate_.least_possible_error();
    if (!(iterate_.residual_norm() <= residual_goal() &&
          error_bound_ <= error_goal(stage_.options.tolerance) * iterate_.size()))
      return false;
    result_.error = error_bound_ == 0 ? 0 : error_bound_ / iterate_.size();
    result_.end = End::solved;
    return true;
  }

  /// After that. CG scales its vectors, so it takes over where the correction might overflow.
  bool may_correct_directly() const { return iterations_left() > 0 && error_bound_ < 1e300; }
  void add_direct_correction() {
    iterate_.add_correction();
    ++result_.iterations;
  }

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
  double estimated_residual(const ConjugateGradients& pcg, std::size_t lane) const {
    return pcg.residual(lane) * iterate_.residual_norm() / result_.b_norm;
  }

  /// After CG has advanced, which multiplied the residual by `fall`. True if the pass is over.
  bool is_over_after_step(const ConjugateGradients& pcg, std::size_t lane, double fall) {
    if (pcg.is_broken(lane)) return true;
    lanczos_.add(pcg.alpha()[lane], pcg.beta()[lane]);
    ++result_.iterations;
    ++pass_.steps;
    if (iterations_left() == 0 || left_to_fallback() == 0) return true;
    // The preconditioned residual is one iteration old. Assuming that it fell as the residual did
    // saves one application. A few heavy rows make that wrong, so a hard solve does not assume it.
    if (iterate_.is_double_double()) return false;
    PassMeasurements expected = pass_;
    expected.ratios = ratios_of(pcg, lane, fall);
    expected.energy = pcg.energy(lane) * std::pow(std::max(fall, kMostTrustedFall), 2);
    return check_pass(expected, limits()) == PassEnd::done;
  }

  /// After CG has preconditioned. True if the pass is over.
  bool is_over(const ConjugateGradients& pcg, std::size_t lane) {
    pass_.ratios = ratios_of(pcg, lane, 1);
    record_energy(pass_, pcg.energy(lane));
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
  static constexpr double kMostTrustedFall = 0.01;

  std::size_t iterations_left() const { return stage_.options.max_iterations - result_.iterations; }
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

  GoalRatios ratios_of(const ConjugateGradients& pcg, std::size_t lane, double fall_of_z) const {
    const double size = std::max(iterate_.size(), units_.scale * pcg.largest_x(lane));
    const double share = fall_of_z * pcg.largest_z(lane) / units_.first_z;
    // An error that cannot be estimated is no reason to go on.
    const double error = std::isinf(error_factor()) ? 0 : units_.first_ratios.error * share / size;
    return {units_.first_ratios.residual * pcg.residual(lane), error};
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
  double error_bound_ = HUGE_VAL;
  /// Of the preconditioned matrix, as far as any pass has seen.
  double least_eigenvalue_ = HUGE_VAL;
};

// Progress is logarithmic, since the residual falls by about the same factor in each iteration.
void report(std::size_t iteration, double residual, double tolerance) {
  report_iteration(iteration, residual);
  report_progress(std::log(residual) / std::log(tolerance));
}

void prepare_residuals(const std::vector<Refinement*>& lanes) {
  std::vector<Iterate*> iterates(lanes.size());
  for (std::size_t k = 0; k < lanes.size(); ++k) iterates[k] = &lanes[k]->iterate();
  Iterate::prepare_residuals(iterates);
}

// Returns the right-hand sides that need another pass.
std::vector<Refinement*> run_pass(KrylovSpace& space, const std::vector<Refinement*>& lanes,
                                  double tolerance) {
  prepare_residuals(lanes);
  std::vector<VectorView> rhs(lanes.size());
  for (std::size_t k = 0; k < lanes.size(); ++k) rhs[k] = lanes[k]->begin_pass();
  ConjugateGradients pcg(space, rhs);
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
  if (!corrected.empty()) space.finish(rhs);
  for (Refinement* lane : corrected) lane->end_pass();
  return corrected;
}

// Returns the right-hand sides that need passes of CG.
std::vector<Refinement*> solve_directly(const Stage& stage, const std::vector<Refinement*>& lanes) {
  std::vector<Refinement*> corrected;
  std::vector<Refinement*> left;
  std::vector<VectorView> residuals;
  for (Refinement* lane : lanes) {
    if (lane->is_solved_by_bound()) continue;
    (lane->may_correct_directly() ? corrected : left).push_back(lane);
    if (lane->may_correct_directly()) residuals.push_back({lane->iterate().residual().data()});
  }
  if (corrected.empty()) return left;
  stage.setup.inverse->apply_block(stage.team, residuals);
  std::size_t iteration = 0;
  double residual = 0;
  for (Refinement* lane : corrected) lane->add_direct_correction();
  prepare_residuals(corrected);
  for (Refinement* lane : corrected) {
    if (!lane->is_solved_by_bound()) left.push_back(lane);
    iteration = std::max(iteration, lane->result().iterations);
    residual = std::max(residual, lane->result().residual / lane->result().b_norm);
  }
  report(iteration, residual, stage.options.tolerance);
  return left;
}

// The right-hand sides on which a preconditioner has failed.
struct Failures {
  std::vector<Refined*> stalled;
  std::vector<Refined*> too_slow;
};

Failures run_stage(const Stage& stage, const std::vector<Refined*>& all) {
  std::vector<Refinement> lanes;
  lanes.reserve(all.size());
  std::vector<Refinement*> running(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k]->b_norm = norm_of(stage.team, all[k]->b->high);
    running[k] = &lanes.emplace_back(stage, *all[k]);
  }
  if (std::isfinite(stage.setup.error_per_backward_error)) running = solve_directly(stage, running);
  const std::unique_ptr<KrylovSpace> space =
      running.empty() ? nullptr : stage.setup.inverse->space(stage.team, running.size());
  while (!running.empty()) running = run_pass(*space, running, stage.options.tolerance);
  Failures failed;
  for (const Refinement& lane : lanes) {
    Refined& result = lane.result();
    if (result.end == End::at_floor && result.error <= error_goal(stage.options.tolerance))
      result.end = End::solved;
    if (result.end == End::at_floor || result.end == End::stalled)
      (lane.left_to_fallback() == 0 ? failed.too_slow : failed.stalled).push_back(&result);
  }
  return failed;
}

}  // namespace

// The estimate is no strict bound, so the promise of 100 times the tolerance has a margin.
double error_goal(double tolerance) { return std::max(10 * tolerance, 64 * kDoubleRoundoff); }

std::size_t refine_solutions(const Team& team, const Plan& plan, const SolveOptions& options,
                             Span<Refined* const> all, std::size_t first_stage) {
  std::size_t last_useful = first_stage;
  std::vector<Refined*> left(all.begin(), all.end());
  // A hierarchy that is slow in floats is as slow in doubles, so these skip to the last fallback.
  std::vector<Refined*> too_slow;
  for (std::size_t index = first_stage; index < plan.size(); ++index) {
    const bool is_last = index + 1 == plan.size();
    if (is_last) left.insert(left.end(), too_slow.begin(), too_slow.end());
    if (left.empty()) continue;
    const PreconditionerSetup& setup = plan.at(index);
    // The diagonal is expected to be slow, so it has no limit where the caller asked for it.
    const std::size_t iterations_to_fallback = is_last || setup.error_estimator ? SIZE_MAX
                                               : setup.has_old_aggregates
                                                   ? Plan::kIterationsToNewAggregates
                                                   : plan.iterations_to_fallback;
    const Failures failed =
        run_stage({team, plan.system(), setup, options, iterations_to_fallback}, left);
    const auto is_solved = [](const Refined* refined) { return refined->end == End::solved; };
    if (std::any_of(left.begin(), left.end(), is_solved)) last_useful = index;
    left = failed.stalled;
    const bool is_best_hierarchy =
        setup.info.method == Method::multilevel && !setup.has_old_aggregates;
    std::vector<Refined*>& next = is_best_hierarchy ? too_slow : left;
    next.insert(next.end(), failed.too_slow.begin(), failed.too_slow.end());
  }
  return last_useful;
}

Array<double> estimate_errors(const Team& team, const System& system, const Refined& refined) {
  Array<double> errors(refined.b->high.size());
  find_residual(team, system, *refined.b, refined.x, errors);
  system.components.project(team, errors.data());
  refined.setup->estimator().inverse->apply(team, errors.data());
  system.components.project(team, errors.data());
  return errors;
}

}  // namespace lgrass::detail
