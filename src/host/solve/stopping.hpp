// The stopping rule: when a pass of CG ends, and what follows it. Both are pure functions of these
// measurements, and tests/host/solve/stopping_test.cpp has them as tables.
#pragma once

#include <cmath>
#include <cstddef>

namespace lgrass::detail {

/// The residual and the estimated error, each divided by its goal. Both must reach 1 or less.
struct GoalRatios {
  double residual = HUGE_VAL;
  double error = HUGE_VAL;
};

/// Within a pass, after an iteration.
struct PassMeasurements {
  /// By CG's recurrences, which drift from the truth.
  GoalRatios ratios;
  /// r'z, relative to the start of the pass, and what it was when it last made progress.
  double energy = 1;
  double least_energy = 1;
  std::size_t steps = 0;
  std::size_t steps_since_least = 0;
  /// How many passes came before this one.
  int earlier_passes = 0;
};

/// What a preconditioner can be expected to do.
struct PassLimits {
  /// The relative r'z below which the recurrences are only rounding.
  double attainable_energy;
  /// About the most that the preconditioned matrix's condition number can be. It may be infinite.
  double condition;
};

enum class PassEnd {
  not_yet,
  /// The goals are met, or the recurrences can tell no more and the true residual is needed.
  done,
  /// The energy has stopped falling for longer than the condition number explains.
  stagnated,
};

/// Records the energy of another iteration.
void record_energy(PassMeasurements& measured, double energy);

PassEnd check_pass(const PassMeasurements& measured, const PassLimits& limits);

/// Between passes, from the true residual of x.
struct SolveMeasurements {
  GoalRatios ratios;
  /// The least of each ratio at any earlier x.
  GoalRatios least_ratios;
  int passes = 0;
  /// x is not 0.
  bool has_x = false;
  /// x is kept in double-double precision.
  bool is_double_double = false;
  std::size_t iterations_left = 0;
  /// After so many more iterations, the next preconditioner takes over.
  std::size_t left_to_fallback = 0;
};

enum class NextStep {
  accept,
  correct,
  /// Correct x, and keep it in double-double precision from now on.
  correct_in_double_double,
  /// This preconditioner makes no more progress. Take the next, or else stop.
  fall_back,
  out_of_iterations,
};

NextStep next_step(const SolveMeasurements& measured);

}  // namespace lgrass::detail
