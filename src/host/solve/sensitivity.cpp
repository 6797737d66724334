#include "host/solve/sensitivity.hpp"

#include "host/linear/pcg.hpp"
#include "host/solve/system/residual.hpp"

namespace lgrass::detail {
namespace {

// A smaller movement is never a doubt, whatever the tolerance. To move x by this much, the rounding
// of doubles needs a scaled condition number of about 1e8.
constexpr double kLeastLimit = 1e-8;
// With floats or printed numbers, x is allowed to lose the last three of their digits.
constexpr double kRoundingsOfShortNumbers = 1000;
// Where the numbers do not show their precision, it is the worst row sum's error over this.
constexpr double kRoundingsOfRow = 16;

// The most that x may move.
double limit_for(const System& system, double tolerance) {
  const double roundoff =
      std::max(system.precision.roundoff(), system.survey.most_rounding / kRoundingsOfRow);
  return std::max({100 * tolerance, kLeastLimit,
                   system.corrects_lost_excess() ? kRoundingsOfShortNumbers * roundoff : 0});
}

// A bound that needs no pass over x. On a singular component, the projection spreads the
// perturbation evenly over the rows, which moves a light row far.
double bound_on_movement(const System& system, const PreconditionerSetup& setup) {
  const RowSurvey& survey = system.survey;
  const double width = system.has_lost_excess() ? survey.heaviest / survey.lightest : 0;
  return survey.most_rounding * (setup.scaled_condition * setup.assumed_error_factor() + width);
}

// The perturbation of the matrix, times x.
Array<double> perturbation_times(const Team& team, const System& system, Span<const double> x) {
  Array<double> currents(x.size());
  team.for_each(x.size(), [&](std::size_t row) { currents[row] = -system.rounding(row) * x[row]; });
  if (system.corrects_lost_excess()) system.subtract_departures(x, currents);
  system.components.project(team, currents.data());
  return currents;
}

}  // namespace

Movement movement_by_rounding(const Team& team, const System& system,
                              const PreconditionerSetup& setup, Span<const double> x,
                              double tolerance) {
  const PreconditionerSetup& estimator = setup.estimator();
  const double limit = limit_for(system, tolerance);
  if (system.survey.most_rounding == 0 || x.empty() ||
      bound_on_movement(system, estimator) <= limit)
    return {};
  Array<double> moved = perturbation_times(team, system, x);
  const double size = largest_entry(team, x);
  const std::unique_ptr<KrylovSpace> space = estimator.inverse->space(team, 1);
  std::array rhs{VectorView{moved.data()}};
  rhs[0].scale = energy_scale(team, system.laplacian, rhs[0]);
  ConjugateGradients pcg(*space, rhs);
  // A rough solve, which ends as soon as it shows that the movement is small.
  constexpr double kRoughEnergy = 1e-6;
  const std::size_t most_steps = estimator.info.method == Method::multilevel ? 50 : 2000;
  for (pcg.precondition(); pcg.steps() < most_steps && !pcg[0].is_broken; pcg.precondition()) {
    const double most = pcg[0].largest_x + estimator.assumed_error_factor() * pcg[0].largest_z;
    if (rhs[0].scale * most <= limit * size) return {};
    if (pcg[0].energy() <= kRoughEnergy) break;
    pcg.advance(1);
  }
  space->finish(rhs);
  system.components.project(team, moved.data());
  const double share = largest_entry(team, moved) / size;
  if (share <= limit) return {};
  return {share, rows_above(system, moved, limit * size)};
}

std::vector<NodeId> rows_above(const System& system, Span<const double> vector, double bound) {
  std::vector<NodeId> rows;
  for (NodeId row = 0; row < system.size; ++row) {
    if (!(std::abs(vector[row]) <= bound)) rows.push_back(row);
  }
  return rows;
}

std::vector<NodeId> rows_that_underflow(const Team& team, const System& system,
                                        Span<const double> x, double share) {
  // The largest current is scaled to 1 or more, so only extreme weights can underflow.
  const GraphData& graph = system.graph.data();
  if (x.empty() || graph.min_weight > 1e-100 * graph.max_weight) return {};
  const double least_diagonal =
      std::numeric_limits<double>::denorm_min() / share / largest_entry(team, x);
  if (graph.min_weight >= least_diagonal) return {};
  const std::vector<double> sizes = system.components.parts().sums<double>(
      team, [&](double& sum, std::size_t row) { sum += std::abs(x[row]); });
  Array<double> is_lost(x.size());
  team.for_each(x.size(), [&](std::size_t row) {
    const double diagonal = system.laplacian.diagonal(row);
    is_lost[row] = sizes[system.components.of(row)] > 0 && diagonal < least_diagonal ? 1 : 0;
  });
  return rows_above(system, is_lost, 0.5);
}

}  // namespace lgrass::detail
