#include "host/solve/solution_builder.hpp"

#include "host/runtime/hooks.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// A solve that stalls below this error returns its x, in doubt. That is more useful than a failure,
// or than the solution of another variant.
constexpr double kUsefulError = 1e-4;

SolveOptions with_tolerance(SolveOptions options, std::optional<double> tolerance) {
  options.tolerance = tolerance.value_or(options.tolerance);
  return options;
}

Effort effort_of(const Refined& refined) {
  const double digits = std::log10(refined.first_residual.value_or(0) / refined.residual);
  return digits > 0 && std::isfinite(digits)
             ? Effort{static_cast<double>(refined.iterations), digits}
             : Effort();
}

}  // namespace

SolutionBuilder::SolutionBuilder(const PreparedSystem& prepared, std::size_t columns,
                                 RowNamer name_rows, const CallSettings& settings)
    : prepared_(prepared),
      team_(prepared.team),
      system_(prepared.system),
      name_rows_(std::move(name_rows)),
      settings_(settings),
      options_(with_tolerance(prepared.options, settings.call.tolerance)),
      goal_(error_goal(options_.tolerance)),
      squares_(columns) {
  solution_.converged = true;
  solution_.preconditioner = prepared.info;
  for (const Message& message : at_least(Severity::doubt, system_.messages)) say(message);
}

// The first doubt is exempt from the limit, so that the flag always has its message.
void SolutionBuilder::say(const Message& message) {
  constexpr std::size_t kMostNotes = 20;
  const std::vector<std::string>& notes = solution_.notes;
  const bool is_first_doubt =
      message.severity == Severity::doubt && !std::exchange(solution_.is_in_doubt, true);
  const bool is_new = std::find(notes.begin(), notes.end(), message.text()) == notes.end();
  if (is_first_doubt || (is_new && notes.size() < kMostNotes)) add_messages(solution_, {message});
}

void SolutionBuilder::doubt(const std::string& cause, Span<const NodeId> rows) {
  say(doubt_about(cause));
  std::vector<NodeId> all;
  std::set_union(solution_.doubtful_nodes.begin(), solution_.doubtful_nodes.end(), rows.begin(),
                 rows.end(), std::back_inserter(all));
  solution_.doubtful_nodes = std::move(all);
}

void SolutionBuilder::note(const Inconsistency& inconsistency) {
  if (!inconsistency.note.empty()) say({Code::no_solution, Severity::warning, inconsistency.note});
  const std::vector<NodeId>& rows = inconsistency.ungrounded;
  if (rows.empty()) return;
  doubt("a current flows into " + name_rows_(rows) +
            ", where the rounding of the diagonal may have cut off the way out",
        rows);
}

void SolutionBuilder::solve_added() {
  const Variant first = prepared_.variants[0];
  const Span<const double> head_start = settings_.head_start;
  for (std::size_t i = 0; i < head_start.size(); ++i) report_iteration(i + 1, head_start[i]);
  std::vector<Attempt> attempts;
  attempts.reserve(tasks_.size());
  std::vector<Refined*> all;
  for (Task& task : tasks_) {
    attempts.push_back({first, {&task.b, {std::move(task.guess), {}}, head_start.size()}});
    all.push_back(&attempts.back().refined);
  }
  std::atomic<std::size_t>* const remembered = settings_.first_stage;
  const std::size_t start = remembered != nullptr ? remembered->load() : 0;
  const std::size_t reached = refine_solutions(team_, prepared_.plan(first), options_, all, start);
  if (remembered != nullptr && reached > start) *remembered = reached;
  for (std::size_t k = 0; k < attempts.size(); ++k) {
    if (settings_.effort != nullptr) *settings_.effort += effort_of(attempts[k].refined);
    if (!is_final(attempts[k])) try_other_variants(attempts[k]);
    record(attempts[k], tasks_[k]);
    attempts[k].refined = {};
    tasks_[k].b = {};
  }
  tasks_.clear();
}

// False if another variant may do better.
bool SolutionBuilder::is_final(Attempt& attempt) const {
  Refined& refined = attempt.refined;
  if (attempt.variant == Variant::anchored && drives_anchors(refined)) {
    refined.error = HUGE_VAL;
    if (refined.end != Refined::End::out_of_iterations) refined.end = Refined::End::stalled;
  }
  if (refined.end == Refined::End::out_of_iterations) return true;
  if (!(refined.error <= goal_)) return refined.error <= kUsefulError;
  if (attempt.variant != Variant::as_given) return true;
  attempt.movement =
      movement_by_rounding(team_, system_, *refined.setup, refined.x.high, options_.tolerance);
  return true;
}

// Where the right-hand side sends a current into a cluster, grounding that changes the problem.
bool SolutionBuilder::drives_anchors(const Refined& refined) const {
  const double most = std::sqrt(options_.tolerance) * refined.b_norm;
  const std::vector<NodeId>& anchors = prepared_.unresolved.anchors;
  return !refined.x.high.empty() && std::any_of(anchors.begin(), anchors.end(), [&](NodeId node) {
    return !(std::abs(system_.laplacian.volumes[node] * refined.x.high[node]) <= most);
  });
}

void SolutionBuilder::try_other_variants(Attempt& best) const {
  for (std::size_t index = 1; index < prepared_.variants.size(); ++index) {
    Attempt other{prepared_.variants[index], {best.refined.b, {}, best.refined.iterations}};
    refine_solutions(team_, prepared_.plan(other.variant), options_, std::array{&other.refined});
    const bool has_settled = is_final(other);
    best.refined.iterations = other.refined.iterations;
    if (other.refined.error <= best.refined.error) best = std::move(other);
    if (has_settled) return;
  }
}

// Allocated late, when the solver's own vectors have been freed.
Span<double> SolutionBuilder::all_x() {
  if (settings_.x) return *settings_.x;
  const std::size_t numbers = squares_.size() * system_.size;
  if (solution_.x.size() < numbers) {
    solution_.x.reserve(numbers);
    prefer_huge_pages(solution_.x.data(), numbers * sizeof(double));
    solution_.x.resize(numbers);
  }
  return solution_.x;
}

void SolutionBuilder::record(Attempt& attempt, const Task& task) {
  record_doubts(attempt);
  Refined& refined = attempt.refined;
  const bool is_as_given = attempt.variant == Variant::as_given;
  if (!is_as_given && !refined.x.high.empty())
    system_.components.project(team_, refined.x.high.data());
  // An earlier band has filled other rows of the column.
  const Span<double> column = all_x().subspan(task.column * system_.size, system_.size);
  Array<double> apart(squares_[task.column].b > 0 ? system_.size : 0);
  const Span<double> x = apart.empty() ? column : apart;
  if (refined.x.high.empty()) {
    team_.fill(x.data(), x.size(), 0.0);
  } else {
    system_.from_cover(team_, refined.x.high, x, task.scale);
  }
  team_.for_each(apart.size(), [&](std::size_t row) { column[row] += apart[row]; });

  const double size = largest_entry(team_, x);
  // The reported residual is that of exactly the doubles that are returned.
  const bool is_exact_copy =
      size > 1e-250 && std::isfinite(size) && refined.x.low.empty() && !system_.is_doubled();
  if (!is_exact_copy || !is_as_given) {
    const DoubleDoubleVector returned{system_.to_cover(team_, x, 1 / task.scale), {}};
    Array<double> r(task.b.high.size());
    find_residual(team_, system_, task.b, returned, r);
    refined.residual = callers_residual(team_, system_, returned.high, r);
  }
  const auto squared = [&](long double norm) { return norm * task.scale * (norm * task.scale); };
  squares_[task.column].residual += squared(refined.residual);
  squares_[task.column].b += squared(refined.b_norm);

  const double residual = refined.residual / refined.b_norm;
  const double tolerance = options_.tolerance;
  double error = std::max(refined.error, kDoubleRoundoff);
  solution_.converged &= refined.end == Refined::End::stalled
                             ? error <= std::max(goal_, kUsefulError) || residual <= tolerance
                             : refined.end != Refined::End::out_of_iterations;
  const bool underflows =
      size < std::numeric_limits<double>::min() && !refined.x.high.empty() && residual > tolerance;
  if (std::isinf(size) || std::isinf(residual) || underflows) {
    solution_.converged = false;
    error = HUGE_VAL;
    doubt("the system needs rescaling, since its solution is outside a double's range");
  }
  solution_.iterations = std::max(solution_.iterations, refined.iterations);
  // Nothing is known of the values of the clusters that were grounded.
  solution_.error =
      std::max({solution_.error, error, attempt.variant == Variant::anchored ? 1.0 : 0});

  if (refined.setup == &prepared_.plan(prepared_.variants[0]).at(0)) return;
  solution_.preconditioner = with_messages_first(prepared_.info.messages, refined.setup->info);
  solution_.preconditioner.setup_ms = prepared_.info.setup_ms;  // Its own is in the solve's time.
}

void SolutionBuilder::record_doubts(const Attempt& attempt) {
  const Refined& refined = attempt.refined;
  const Span<const NodeId> cut_off = prepared_.cut_off.rows;
  if (!cut_off.empty()) {
    doubt("rounding cuts off " + name_rows_(cut_off) +
              ", whose ties to the rest are below the last bit of the diagonal",
          cut_off);
  } else if (attempt.variant == Variant::without_rounding) {
    doubt(
        "the matrix's own rounding outweighs its light entries, and the exactly symmetric and "
        "dominant one nearest to it was solved");
  }
  if (attempt.variant == Variant::anchored) {
    const std::vector<NodeId> rows = rows_held_by_anchors(refined);
    doubt("doubles cannot resolve the ties of " + name_rows_(rows) +
              ", and the others were solved with those grounded",
          rows);
  }
  if (const Movement& movement = attempt.movement; movement.share > 0) {
    doubt("the rounding of the diagonal moves " + name_rows_(movement.rows) + " by up to " +
              rounded(movement.share) + " of the largest entry",
          movement.rows);
  }
  if (const auto rows = rows_that_underflow(team_, system_, refined.x.high, goal_); !rows.empty())
    doubt("the weights span so many orders that the currents of " + name_rows_(rows) + " underflow",
          rows);
  if (refined.error <= goal_) return;
  const std::string reached = rounded(refined.error) + " of the largest entry";
  if (refined.end == Refined::End::out_of_iterations) {
    doubt("the iterations ran out at an estimated error of " + reached);
  } else if (refined.x.high.empty() || !std::isfinite(refined.error)) {
    doubt("the error could not be estimated");
  } else {
    const Array<double> errors =
        estimate_errors(team_, prepared_.plan(attempt.variant).system(), refined);
    const std::vector<NodeId> rows =
        rows_above(system_, errors, largest_entry(team_, errors) * goal_ / refined.error);
    doubt("the estimated error stopped falling at " + reached + ", in " + name_rows_(rows), rows);
  }
}

// The clusters and the light nodes attached to them: those that respond to a current at the
// anchors.
std::vector<NodeId> SolutionBuilder::rows_held_by_anchors(const Refined& refined) const {
  const CutOff& unresolved = prepared_.unresolved;
  Array<double> raised = team_.filled(system_.laplacian.size(), 0.0);
  for (const NodeId anchor : unresolved.anchors) {
    if (std::binary_search(unresolved.rows.begin(), unresolved.rows.end(), anchor % system_.size))
      raised[anchor] = system_.laplacian.volumes[anchor];
  }
  refined.setup->estimator().inverse->apply(team_, raised.data());
  for (const NodeId row : unresolved.rows) raised[row] = 1;
  return rows_above(system_, raised, goal_);
}

Solution SolutionBuilder::finish(Stopwatch& watch, Span<const double> right_hand_sides) {
  const Span<double> x = all_x();
  for (std::size_t column = 0; column < squares_.size(); ++column) {
    const Squares& own = squares_[column];
    if (own.b == 0) team_.fill(x.data() + column * system_.size, system_.size, 0.0);
    if (!right_hand_sides.empty()) {
      prepared_.fixed.restore(right_hand_sides.subspan(column * system_.size),
                              x.subspan(column * system_.size));
    }
    const double residual = own.b > 0 ? static_cast<double>(std::sqrt(own.residual / own.b)) : 0;
    solution_.residual = std::max(solution_.residual, residual);
  }
  const double tolerance = options_.tolerance;
  if (solution_.converged && !(solution_.residual <= tolerance)) {
    add_warning(solution_, Code::rounding,
                "solved as far as rounding allows: the residual is " + rounded(solution_.residual) +
                    " for a tolerance of " + rounded(tolerance) + ", and the estimated error is " +
                    rounded(solution_.error) + " of the largest entry");
  }
  solution_.solve_ms = watch.lap();
  return std::move(solution_);
}

}  // namespace lgrass::detail
