#include "host/solve/verdict.hpp"

#include "host/linear/pcg.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {

Verdicts::Verdicts(const PreparedSystem& prepared, std::size_t numbers)
    : prepared_(prepared),
      team_(prepared.team),
      system_(prepared.system),
      goal_(error_goal(prepared.options.tolerance)),
      numbers_(numbers) {
  solution_.converged = true;
  solution_.preconditioner = prepared.approach->info;
}

void Verdicts::note(const std::string& note) {
  constexpr std::size_t kMostNotes = 20;
  std::vector<std::string>& notes = solution_.notes;
  if (notes.size() < kMostNotes && std::find(notes.begin(), notes.end(), note) == notes.end())
    notes.push_back(note);
}

void Verdicts::solve_added() {
  std::vector<Refined> all(tasks_.size());
  std::vector<Refined*> sides;
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].b = std::move(tasks_[k].b);
    all[k].x.high = std::move(tasks_[k].guess);
    sides.push_back(&all[k]);
  }
  refine_solutions(prepared_, sides);
  for (std::size_t k = 0; k < all.size(); ++k) {
    const bool has_stopped =
        all[k].end == Refined::End::stalled || all[k].end == Refined::End::at_floor;
    if (has_stopped && system_.is_rounded() && !(all[k].error <= goal_)) {
      solve_what_was_meant(all[k]);
    } else {
      weigh_rounding(all[k]);
    }
    record(all[k], tasks_[k]);
    all[k] = {};
  }
  tasks_.clear();
}

// Where the caller's rounding outweighs the light edges, the matrix as given is no Laplacian at
// all, and the one that it was meant to be is solved.
void Verdicts::solve_what_was_meant(Refined& refined) {
  refined.x = {};
  refined.matrix = Against::laplacian;
  refine_solutions(prepared_, std::array{&refined});
  solution_.is_in_doubt = true;
  note(
      "the matrix's own rounding outweighs its light entries, so the exactly symmetric or singular "
      "one nearest to it was solved; the solution may not be accurate for the matrix as given");
}

// How far does what the caller's matrix has beyond the Laplacian move x?
void Verdicts::weigh_rounding(const Refined& refined) {
  const GraphData& graph = system_.graph.data();
  const Array<double>& x = refined.x.high;
  if (!system_.is_rounded_to_singular() || !system_.precision.is_double() || x.empty() ||
      graph.max_weight <= 1e4 * graph.min_weight)
    return;
  Array<double> pull(x.size());
  team_.for_each(x.size(), [&](std::size_t i) { pull[i] = -system_.lost_excess(i) * x[i]; });
  system_.subtract_departures(x, pull);
  system_.components.project(team_, pull.data());
  const Approach& approach =
      refined.approach->is_judged_by_next ? refined.approach->next() : *refined.approach;
  const std::unique_ptr<KrylovSpace> space = approach.approximation->space(team_, 1);
  SideView side{pull.data()};
  side.scale = energy_scale(team_, system_.laplacian, side);
  ConjugateGradients pcg(*space, std::array{side});
  pcg.precondition();
  double moved = side.scale * pcg.largest_z(0) / largest_entry(team_, x);
  if (!(moved * approach.assumed_understatement() > 10 * goal_)) return;
  // The image may understate it, and a rough solve does not.
  for (std::size_t step = 0;
       step < prepared_.options.max_iterations && !pcg.is_broken(0) && pcg.energy(0) > 1e-16;
       ++step) {
    pcg.advance(1);
    pcg.precondition();
  }
  space->finish(std::array{side});
  system_.components.project(team_, pull.data());
  moved = largest_entry(team_, pull) / largest_entry(team_, x);
  if (!(moved > 10 * goal_)) return;
  solution_.is_in_doubt = true;
  note("the rounding of the diagonal moves the solution by about " + rounded(moved) +
       " of its largest entry, so it may not be accurate for the exact Laplacian");
}

// Not before it is needed, when the solver's own vectors are gone.
Span<double> Verdicts::all_x() {
  if (solution_.x.size() < numbers_) {
    solution_.x.reserve(numbers_);
    prefer_huge_pages(solution_.x.data(), numbers_ * sizeof(double));
    solution_.x.resize(numbers_);
  }
  return solution_.x;
}

void Verdicts::record(Refined& refined, const Task& task) {
  const Span<double> x = all_x().subspan(task.offset, system_.size);
  if (!refined.x.high.empty()) system_.collect(team_, refined.x.high, x, task.scale);
  const double size = largest_entry(team_, x);
  // The residual that is reported is that of the very doubles that are returned.
  const bool is_exact_copy =
      size > 1e-250 && std::isfinite(size) && refined.x.low.empty() && !system_.is_doubled();
  if (!is_exact_copy || refined.matrix != Against::callers_matrix) {
    Array<double> r(refined.b.high.size());
    find_residual(team_, system_, refined.b, {system_.spread(team_, x, 1 / task.scale), {}},
                  Against::callers_matrix, r);
    refined.residual = norm_of(team_, r);
  }
  const double residual = refined.residual / refined.b_norm;
  double error = std::max(refined.error, kDoubleRoundoff);
  solution_.is_in_doubt |= !(error <= goal_);
  solution_.converged &=
      refined.end == Refined::End::solved || refined.end == Refined::End::at_floor;
  const bool underflows = size < std::numeric_limits<double>::min() && refined.iterations > 0 &&
                          residual > prepared_.options.tolerance;
  if (std::isinf(size) || std::isinf(residual) || underflows) {
    solution_.converged = false;
    error = HUGE_VAL;
    note("the solution is outside a double's range; rescale the system");
  }
  solution_.iterations = std::max(solution_.iterations, refined.iterations);
  solution_.residual = std::max(solution_.residual, residual);
  solution_.error = std::max(solution_.error, error);

  if (refined.approach == prepared_.approach.get()) return;
  PreconditionerInfo info = refined.approach->info;
  const PreconditionerInfo& first = prepared_.approach->info;
  info.notes.insert(info.notes.begin(), first.notes.begin(), first.notes.end());
  info.warnings = first.warnings;
  info.setup_ms = first.setup_ms;  // Its own set-up is in the time of this solve.
  solution_.preconditioner = std::move(info);
}

Solution Verdicts::finish(Stopwatch& watch) {
  all_x();
  const double tolerance = prepared_.options.tolerance;
  const bool is_accurate = solution_.error <= goal_;
  if (solution_.converged && !(is_accurate && solution_.residual <= tolerance)) {
    solution_.notes.push_back("solved as far as rounding allows: the residual is " +
                              rounded(solution_.residual) + " for a tolerance of " +
                              rounded(tolerance) + ", and the estimated error is " +
                              rounded(solution_.error) + " of the largest entry" +
                              (is_accurate ? "" : ", so the solution may not be accurate"));
  }
  solution_.solve_ms = watch.lap();
  return std::move(solution_);
}

}  // namespace lgrass::detail
