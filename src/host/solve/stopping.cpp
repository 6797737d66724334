#include "host/solve/stopping.hpp"

namespace lgrass::detail {
namespace {

// Two passes in floats reach most tolerances. A solve that needs more is near its rounding.
constexpr int kOrdinaryPasses = 2;
// A pass aims below its goals, since the true residual is a little worse than the recurrences'.
constexpr Misses kOrdinaryAim{0.9, 0.7};
constexpr Misses kCautiousAim{0.3, 0.1};
// Only a fall by this factor counts as progress.
constexpr double kLeastGain = 2;
// Within this factor of the reach, a rising energy is rounding and no plateau.
constexpr double kNearReach = 1e6;
constexpr double kMostRiseNearReach = 4;

bool is_within(const Misses& misses, const Misses& aim) {
  return misses.residual <= aim.residual && misses.error <= aim.error;
}

// After so many steps, CG's error bound has made up for the most that r'z can rise.
double longest_plateau(double condition) {
  constexpr double kLeastSteps = 20;
  return kLeastSteps + std::sqrt(condition) * std::log(condition) / 2;
}

// Progress in a test that is already passed is worth no further pass.
bool has_gained(double miss, double least) { return least > 1 && miss < least / kLeastGain; }

}  // namespace

void record_energy(PassMeasurements& measured, double energy) {
  const bool has_progressed = energy < measured.least_energy / kLeastGain;
  measured.energy = energy;
  measured.least_energy = has_progressed ? energy : measured.least_energy;
  measured.steps_since_least = has_progressed ? 0 : measured.steps_since_least + 1;
}

PassEnd judge_pass(const PassMeasurements& measured, const PassLimits& limits) {
  const Misses& aim = measured.earlier_passes < kOrdinaryPasses ? kOrdinaryAim : kCautiousAim;
  if (is_within(measured.misses, aim) || measured.energy <= limits.reach) return PassEnd::done;
  const bool is_near_reach = measured.least_energy <= kNearReach * limits.reach;
  // CG is then chasing a part of the rounding that is null, and each further step spoils x.
  if (is_near_reach && measured.energy > kMostRiseNearReach * measured.least_energy)
    return PassEnd::stagnated;
  const double most_idle_steps = is_near_reach ? 4 + static_cast<double>(measured.steps) / 4
                                               : longest_plateau(limits.condition);
  return static_cast<double>(measured.steps_since_least) > most_idle_steps ? PassEnd::stagnated
                                                                           : PassEnd::not_yet;
}

NextStep next_step(const SolveMeasurements& measured) {
  const Misses& now = measured.misses;
  if (is_within(now, {1, 1})) return NextStep::accept;
  if (measured.iterations_left == 0) return NextStep::out_of_iterations;
  if (measured.patience_left == 0 || !std::isfinite(now.residual)) return NextStep::fall_back;
  const bool gained = has_gained(now.residual, measured.least_misses.residual) ||
                      has_gained(now.error, measured.least_misses.error);
  if (!measured.has_x || measured.is_wide) return gained ? NextStep::correct : NextStep::fall_back;
  return gained && measured.passes < kOrdinaryPasses ? NextStep::correct : NextStep::correct_wide;
}

}  // namespace lgrass::detail
