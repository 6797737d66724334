#include "host/solve/stopping.hpp"

namespace lgrass::detail {
namespace {

// Two passes in floats reach most tolerances. A solve that needs more is limited by rounding.
constexpr int kOrdinaryPasses = 2;
// A pass aims below its goals, since the true residual is a little worse than the recurrences'.
constexpr GoalRatios kOrdinaryAim{0.9, 0.7};
constexpr GoalRatios kCautiousAim{0.3, 0.1};
// Only a fall by this factor counts as progress.
constexpr double kLeastGain = 2;
// Within this factor of the attainable energy, a rise is rounding and not a plateau of CG.
constexpr double kNearAttainable = 1e6;
constexpr double kMostRiseNearAttainable = 4;

bool is_within(const GoalRatios& ratios, const GoalRatios& aim) {
  return ratios.residual <= aim.residual && ratios.error <= aim.error;
}

// After so many iterations, CG's error bound has made up for the most that r'z can rise.
double longest_plateau(double condition) {
  constexpr double kLeastSteps = 20;
  return kLeastSteps + std::sqrt(condition) * std::log(condition) / 2;
}

// Progress towards a goal that is already met does not justify another pass.
bool has_gained(double ratio, double least) { return least > 1 && ratio < least / kLeastGain; }

}  // namespace

void record_energy(PassMeasurements& measured, double energy) {
  const bool has_progressed = energy < measured.least_energy / kLeastGain;
  measured.energy = energy;
  measured.least_energy = has_progressed ? energy : measured.least_energy;
  measured.steps_since_least = has_progressed ? 0 : measured.steps_since_least + 1;
}

PassEnd check_pass(const PassMeasurements& measured, const PassLimits& limits) {
  const GoalRatios& aim = measured.earlier_passes < kOrdinaryPasses ? kOrdinaryAim : kCautiousAim;
  if (is_within(measured.ratios, aim) || measured.energy <= limits.attainable_energy)
    return PassEnd::done;
  const bool is_near_attainable =
      measured.least_energy <= kNearAttainable * limits.attainable_energy;
  // CG is then solving for rounding errors in the null space, and each further step spoils x.
  if (is_near_attainable && measured.energy > kMostRiseNearAttainable * measured.least_energy)
    return PassEnd::stagnated;
  const double most_idle_steps = is_near_attainable ? 4 + static_cast<double>(measured.steps) / 4
                                                    : longest_plateau(limits.condition);
  return static_cast<double>(measured.steps_since_least) > most_idle_steps ? PassEnd::stagnated
                                                                           : PassEnd::not_yet;
}

NextStep next_step(const SolveMeasurements& measured) {
  const GoalRatios& now = measured.ratios;
  if (is_within(now, {1, 1})) return NextStep::accept;
  if (measured.iterations_left == 0) return NextStep::out_of_iterations;
  if (measured.left_to_fallback == 0 || !std::isfinite(now.residual)) return NextStep::fall_back;
  const bool gained = has_gained(now.residual, measured.least_ratios.residual) ||
                      has_gained(now.error, measured.least_ratios.error);
  if (!measured.has_x || measured.is_double_double)
    return gained ? NextStep::correct : NextStep::fall_back;
  return gained && measured.passes < kOrdinaryPasses ? NextStep::correct
                                                     : NextStep::correct_in_double_double;
}

}  // namespace lgrass::detail
