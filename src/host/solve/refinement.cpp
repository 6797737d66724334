#include "host/solve/refinement.hpp"

#include "host/runtime/hooks.hpp"
#include "host/solve/lane_refinement.hpp"

namespace lgrass::detail {
namespace {

using End = Refined::End;

// A whole factor solves from 0 as fast as from a guess, so only one that may be a solution already
// is worth a pass to judge. A few rows show that most are not.
void drop_idle_guess(const Stage& stage, Refined& result) {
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
}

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
    active[k] = lanes[k]->needs_correction(pcg[k].largest_z);
    if (active[k]) corrected.push_back(lanes[k]);
  }
  while (active.any()) {
    Lanes before{};
    for (std::size_t k = 0; k < lanes.size(); ++k) before[k] = pcg[k].residual();
    pcg.advance(active);
    std::size_t iteration = 0;
    double residual = 0;
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      if (!active[k]) continue;
      active[k] =
          !lanes[k]->is_over_after_step(pcg[k], std::min(pcg[k].residual() / before[k], 1.0));
      if (pcg[k].is_broken) continue;
      iteration = std::max(iteration, lanes[k]->result().iterations);
      residual = std::max(residual, lanes[k]->estimated_residual(pcg[k]));
    }
    if (iteration > 0) report(iteration, residual, tolerance);
    if (active.any()) pcg.precondition();
    for (std::size_t k = 0; k < lanes.size(); ++k)
      active[k] = active[k] && !lanes[k]->is_over(pcg[k]);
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
    (lane->iterations_left() > 0 ? corrected : left).push_back(lane);
    if (lane->iterations_left() > 0) residuals.push_back({lane->iterate().residual().data()});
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
    drop_idle_guess(stage, *all[k]);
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
    const Failures failed =
        run_stage({team, plan.system(), setup, options, plan.most_iterations_at(index)}, left);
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
