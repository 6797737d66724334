// When a pass of CG ends, and what follows it. Both are pure functions of these measurements, and
// tests/host/solve/stopping_test.cpp has them as tables.
#pragma once

#include <cmath>
#include <cstddef>

namespace lgrass::detail {

/// The two tests that a solution must pass, each as a multiple of its goal. 1 or less passes.
struct Misses {
  double residual = HUGE_VAL;
  double error = HUGE_VAL;
};

/// Within a pass, after an iteration.
struct PassMeasurements {
  /// By CG's recurrences, which drift from the truth.
  Misses misses;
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
  /// The energy below which the recurrences mean nothing.
  double reach;
  /// About the most that the preconditioned matrix's condition number can be. It may be infinite.
  double condition;
};

enum class PassEnd {
  not_yet,
  /// The goals are met, or the true residual must say what is left.
  done,
  /// The energy has stopped falling for longer than the condition number explains.
  stagnated,
};

/// Takes the energy after another step.
void record_energy(PassMeasurements& measured, double energy);

PassEnd judge_pass(const PassMeasurements& measured, const PassLimits& limits);

/// Between passes, from the true residual of x.
struct SolveMeasurements {
  Misses misses;
  /// The least of each that an earlier x had.
  Misses least_misses;
  int passes = 0;
  /// x is not 0.
  bool has_x = false;
  /// x is kept in twice a double's digits.
  bool is_wide = false;
  std::size_t iterations_left = 0;
  /// Until the next preconditioner takes over.
  std::size_t patience_left = 0;
};

enum class NextStep {
  accept,
  correct,
  /// And keep x in twice a double's digits from now on.
  correct_wide,
  /// This preconditioner gains no more. Take the next, or else stop.
  fall_back,
  out_of_iterations,
};

NextStep next_step(const SolveMeasurements& measured);

}  // namespace lgrass::detail
