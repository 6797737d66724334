#include "host/solve/prepared_system.hpp"

#include "host/runtime/stopwatch.hpp"
#include "host/solve/verdict.hpp"

namespace lgrass::detail {
namespace {

const SolveOptions& checked(const SolveOptions& options) {
  if (!(options.tolerance > 0 && options.tolerance < 1))
    throw OptionError("the tolerance must lie between 0 and 1");
  return options;
}

void note_once(std::vector<std::string>& notes, const std::string& note) {
  constexpr std::size_t kMostNotes = 20;
  if (notes.size() < kMostNotes && std::find(notes.begin(), notes.end(), note) == notes.end())
    notes.push_back(note);
}

}  // namespace

PreparedSystem::PreparedSystem(System given, const SolveOptions& chosen,
                               std::size_t expected_solves)
    : system(std::move(given)),
      options(checked(chosen)),
      team(Team::for_work(options.threads, system.graph.edge_count())),
      factor(choose_preconditioner(team, system, options, std::max<std::size_t>(expected_solves, 1),
                                   info)),
      bounds_error(factor.is_direct() && is_no_stiffer()) {}

void PreparedSystem::precondition(Block<1>* z) const {
  system.components.project(team, z);
  factor.solve(team, z);
  system.components.project(team, z);
}

// The preconditioner leaves out the rows' shortfalls. The potentials that they alone would raise
// in it bound how much softer they make the matrix.
bool PreparedSystem::is_no_stiffer() const {
  const std::vector<double>& excess = system.laplacian.excess;
  if (std::none_of(excess.begin(), excess.end(), [](double value) { return value < 0; }))
    return true;
  Blocks<1> raised(excess.size());
  team.for_each(excess.size(),
                [&](std::size_t row) { raised[row][0] = std::max(-excess[row], 0.0); });
  factor.solve(team, raised.data());
  return largest_of(team, raised.size(), [&](std::size_t row) { return raised[row][0]; }) < 0.5;
}

Solution PreparedSystem::start_solution(std::size_t numbers) const {
  Solution solution;
  solution.x.resize(numbers);
  solution.converged = true;
  solution.preconditioner = info;
  return solution;
}

void PreparedSystem::solve_one(std::vector<Wide> b, Span<double> x, Solution& solution) const {
  const Verdict verdict = solve_and_judge(*this, std::move(b), x);
  solution.converged &= verdict.converged;
  solution.iterations = std::max(solution.iterations, verdict.iterations);
  solution.residual = std::max(solution.residual, verdict.residual);
  solution.error = std::max(solution.error, verdict.error);
  solution.is_in_doubt |= verdict.is_in_doubt;
  for (const std::string& note : verdict.notes) note_once(solution.notes, note);
}

Solution PreparedSystem::solve_wide(const std::vector<Wide>& b) const {
  Stopwatch watch;
  Solution solution = start_solution(b.size());
  solve_one(b, solution.x, solution);
  add_accuracy_note(options, solution);
  solution.solve_ms = watch.lap();
  return solution;
}

Solution PreparedSystem::solve(Span<const double> right_hand_sides) const {
  const std::size_t size = system.size;
  if (size == 0 ? !right_hand_sides.empty() : right_hand_sides.size() % size != 0) {
    throw InputError("the right-hand sides have " + std::to_string(right_hand_sides.size()) +
                     " numbers, which is no multiple of the matrix's size, " +
                     std::to_string(size));
  }
  Stopwatch watch;
  Solution solution = start_solution(right_hand_sides.size());
  for (std::size_t start = 0, number = 1; start < solution.x.size(); start += size, ++number) {
    const Span<const double> side = right_hand_sides.subspan(start, size);
    const double largest = largest_of(team, size, [&](std::size_t i) { return side[i]; });
    if (std::isinf(largest))
      throw InputError("right-hand side " + std::to_string(number) + " is not finite");
    if (const auto note = require_solution(system, side, options.tolerance, number))
      note_once(solution.notes, *note);
    const Blocks<1> covered = system.spread(side);
    std::vector<Wide> b(covered.size());
    team.for_each(b.size(), [&](std::size_t i) { b[i].high = system.sign * covered[i][0]; });
    solve_one(std::move(b), Span<double>(solution.x).subspan(start, size), solution);
  }
  add_accuracy_note(options, solution);
  solution.solve_ms = watch.lap();
  return solution;
}

}  // namespace lgrass::detail
