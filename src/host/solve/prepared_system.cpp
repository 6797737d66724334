#include "host/solve/prepared_system.hpp"

#include "host/runtime/stopwatch.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

const SolveOptions& checked(const SolveOptions& options) {
  if (!(options.tolerance > 0 && options.tolerance < 1))
    throw OptionError("the tolerance must lie between 0 and 1");
  return options;
}

double norm_of(const Team& team, const Blocks<1>& vector) {
  return std::sqrt(
      sum_of(team, vector.size(), [&](std::size_t i) { return vector[i][0] * vector[i][0]; }));
}

// The part of b that no x can give must be within the tolerance.
void require_solution(const System& system, const Blocks<1>& b, const Blocks<1>& reachable,
                      double allowed, double scale, std::size_t number) {
  double squares = 0;
  std::size_t worst = 0;
  const auto lost = [&](std::size_t node) { return b[node][0] - reachable[node][0]; };
  for (std::size_t node = 0; node < b.size(); ++node) {
    squares += lost(node) * lost(node);
    if (std::abs(lost(node)) > 1.001 * std::abs(lost(worst))) worst = node;
  }
  if (std::sqrt(squares) <= allowed) return;
  double sum = 0;
  for (std::size_t node = 0; node < b.size(); ++node) {
    sum += system.components.of(node) == system.components.of(worst) ? b[node][0] : 0;
  }
  throw InputError("right-hand side " + std::to_string(number) +
                   " has no solution: the matrix is singular on the component of row " +
                   std::to_string(worst % system.size + 1) +
                   ", where the right-hand side must sum to 0 and sums to " +
                   number_text(sum * scale) + "; subtract its mean there, or raise the tolerance");
}

}  // namespace

PreparedSystem::PreparedSystem(System given, const SolveOptions& chosen,
                               std::size_t expected_solves)
    : system(std::move(given)),
      options(checked(chosen)),
      team(Team::for_work(options.threads, system.graph.edge_count())),
      factor(choose_preconditioner(team, system, options, std::max<std::size_t>(expected_solves, 1),
                                   info)) {}

void PreparedSystem::precondition(Block<1>* z) const {
  system.components.project(team, z);
  factor.solve(team, z);
  system.components.project(team, z);
}

void PreparedSystem::solve_one(Span<const double> given, std::size_t number, Span<double> out,
                               Solution& solution) const {
  double largest = 0;
  for (const double value : given) {
    if (!std::isfinite(value))
      throw InputError("right-hand side " + std::to_string(number) + " is not finite");
    largest = std::max(largest, std::abs(value));
  }
  if (largest == 0) return;
  // A power of two changes no digit, and keeps the squares in range.
  const double scale = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
  Blocks<1> b = system.spread(given);
  team.for_each(b.size(), [&](std::size_t i) { b[i][0] /= scale; });
  const double wanted = options.tolerance * norm_of(team, b);
  const auto apply = [this](Block<1>* z) { precondition(z); };

  Blocks<1> x(b.size());
  team.fill(x.data(), x.size(), {});
  std::size_t iterations = 0;
  double reached = HUGE_VAL;
  // The recurrence drifts from the true residual, so PCG starts again from that while it helps.
  for (bool first = true;; first = false) {
    Blocks<1> residual(b.size());
    team.for_each(b.size(), [&](std::size_t i) {
      residual[i] = b[i] - system.laplacian.row_times(i, x.data());
    });
    const double before = std::exchange(reached, norm_of(team, residual));
    if (reached <= wanted || iterations == options.max_iterations || !(reached < 0.7 * before))
      break;
    system.components.project(team, residual.data());
    if (first) require_solution(system, b, residual, wanted, scale, number);
    const double tolerance = (first ? 0.9 : 0.3) * wanted / reached;
    ConjugateGradients pcg(team, system.laplacian, apply, std::move(residual));
    while (iterations < options.max_iterations && pcg.step(tolerance)) ++iterations;
    team.for_each(x.size(), [&](std::size_t i) { x[i] += pcg.x()[i]; });
  }
  system.collect(x, out);
  for (double& value : out) value *= scale;
  const bool is_finite =
      std::isfinite(reached) &&
      std::all_of(out.begin(), out.end(), [](double value) { return std::isfinite(value); });
  solution.converged &= is_finite && reached <= wanted;
  solution.iterations = std::max(solution.iterations, iterations);
  solution.residual =
      std::max(solution.residual, is_finite ? reached / wanted * options.tolerance : HUGE_VAL);
}

Solution PreparedSystem::solve(Span<const double> right_hand_sides) const {
  const std::size_t size = system.size;
  if (size == 0 ? !right_hand_sides.empty() : right_hand_sides.size() % size != 0) {
    throw InputError("the right-hand sides have " + std::to_string(right_hand_sides.size()) +
                     " numbers, which is no multiple of the matrix's size, " +
                     std::to_string(size));
  }
  Stopwatch watch;
  Solution solution;
  solution.x.resize(right_hand_sides.size());
  solution.converged = true;
  solution.preconditioner = info;
  for (std::size_t start = 0, number = 1; start < solution.x.size(); start += size, ++number) {
    solve_one(right_hand_sides.subspan(start, size), number,
              Span<double>(solution.x).subspan(start, size), solution);
  }
  solution.solve_ms = watch.lap();
  return solution;
}

}  // namespace lgrass::detail
