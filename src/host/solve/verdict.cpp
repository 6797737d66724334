#include "host/solve/verdict.hpp"

#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using End = Refined::End;

double largest_entry(const Team& team, const WideVector& vector) {
  return largest_of(team, vector.size(), [&](std::size_t i) { return vector[i].value(); });
}

// Would a direct solver, whose every row is off by a few roundings, do no better?
bool is_at_floor(const PreparedSystem& prepared, const WideVector& b, const WideVector& x,
                 Against matrix) {
  const System& system = prepared.system;
  Blocks<1> r = residual_of(prepared.team, system, b, x, matrix);
  system.components.project(prepared.team, r.data());
  const double size = largest_entry(prepared.team, x);
  return std::isfinite(size) &&
         largest_of(prepared.team, r.size(), [&](std::size_t i) {
           return r[i][0] == 0 ? 0 : r[i][0] / (system.diagonal(i) * size + std::abs(b[i].high));
         }) <= 32 * kDoubleRoundoff;
}

// How far what the caller's matrix has beyond the Laplacian moves x, relative to its largest entry.
double moved_by_rounding(const PreparedSystem& prepared, const WideVector& x) {
  WideVector pull(x.size());
  prepared.system.subtract_rounding(x, pull);
  Blocks<1> moved(x.size());
  prepared.team.for_each(x.size(), [&](std::size_t i) { moved[i][0] = pull[i].value(); });
  prepared.precondition(moved.data());
  const double largest =
      largest_of(prepared.team, x.size(), [&](std::size_t i) { return moved[i][0]; });
  return largest == 0 ? 0 : largest / largest_entry(prepared.team, x);
}

bool has_wide_weights(const GraphData& graph) { return graph.max_weight > 1e4 * graph.min_weight; }

// Where the caller's rounding outweighs the light edges, the matrix as given is no Laplacian at
// all, and the one that it was meant to be is solved.
Refined refine_callers_or_meant(const PreparedSystem& prepared, const WideVector& b,
                                Verdict& verdict) {
  const System& system = prepared.system;
  const std::size_t most = prepared.options.max_iterations;
  const double goal = error_goal(prepared.options.tolerance);
  Against matrix = Against::callers_matrix;
  Refined refined = refine_solution(prepared, b, matrix, most);
  verdict.iterations = refined.iterations;
  if (refined.end == End::stalled && system.is_rounded() && !(refined.error <= goal)) {
    matrix = Against::laplacian;
    refined = refine_solution(prepared, b, matrix, most - verdict.iterations);
    verdict.iterations += refined.iterations;
    verdict.is_in_doubt = true;
    verdict.notes.emplace_back(
        "the matrix's own rounding outweighs its light entries, so the exactly symmetric or "
        "singular one nearest to it "
        "was solved; the solution may not be accurate for the matrix as given");
  } else if (system.is_rounded_to_singular() && system.precision.is_double() &&
             has_wide_weights(system.graph.data())) {
    if (const double moved = moved_by_rounding(prepared, refined.x); moved > 10 * goal) {
      verdict.is_in_doubt = true;
      verdict.notes.push_back(
          "the rounding of the diagonal moves the solution by about " + rounded(moved) +
          " of its largest entry, so it may not be accurate for the exact Laplacian");
    }
  }
  verdict.converged = refined.end == End::solved ||
                      (refined.end == End::stalled && is_at_floor(prepared, b, refined.x, matrix));
  verdict.error = std::max(refined.error, kDoubleRoundoff);
  verdict.is_in_doubt |= !(verdict.error <= goal);
  return refined;
}

}  // namespace

Verdict solve_and_judge(const PreparedSystem& prepared, WideVector b, Span<double> x) {
  const Team& team = prepared.team;
  const System& system = prepared.system;
  Verdict verdict;
  const double largest = largest_entry(team, b);
  if (largest == 0) return verdict;
  // A power of two changes no digit, and keeps the squares in range.
  const double scale = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
  Blocks<1> covered(b.size());
  team.for_each(b.size(), [&](std::size_t i) {
    b[i] = {b[i].high / scale, b[i].low / scale};
    covered[i][0] = b[i].value();
  });
  const double b_norm = norm_of(team, covered);

  WideVector wide = refine_callers_or_meant(prepared, b, verdict).x;
  team.for_each(b.size(), [&](std::size_t i) { covered[i][0] = wide[i].high; });
  system.collect(covered, x);
  for (double& value : x) value *= scale;

  // The residual that is reported is that of the very doubles that are returned.
  covered = system.spread(x);
  team.for_each(b.size(), [&](std::size_t i) { wide[i] = {covered[i][0] / scale}; });
  verdict.residual =
      norm_of(team, residual_of(team, system, b, wide, Against::callers_matrix)) / b_norm;
  const double size = largest_of(team, x.size(), [&](std::size_t i) { return x[i]; });
  const bool underflows = size < std::numeric_limits<double>::min() && verdict.iterations > 0 &&
                          verdict.residual > prepared.options.tolerance;
  if (std::isinf(size) || std::isinf(verdict.residual) || underflows) {
    verdict.converged = false;
    verdict.error = HUGE_VAL;
    verdict.notes.emplace_back("the solution is outside a double's range; rescale the system");
  }
  return verdict;
}

void add_accuracy_note(const SolveOptions& options, Solution& solution) {
  const bool is_accurate = solution.error <= error_goal(options.tolerance);
  if (!solution.converged || (is_accurate && solution.residual <= options.tolerance)) return;
  solution.notes.push_back("solved as far as rounding allows: the residual is " +
                           rounded(solution.residual) + " for a tolerance of " +
                           rounded(options.tolerance) + ", and the estimated error is " +
                           rounded(solution.error) + " of the largest entry" +
                           (is_accurate ? "" : ", so the solution may not be accurate"));
}

}  // namespace lgrass::detail
