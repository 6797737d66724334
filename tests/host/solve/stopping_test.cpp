#include "host/solve/stopping.hpp"

#include <gtest/gtest.h>

#include "host/solve/methods/plan.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

constexpr double kInfinite = HUGE_VAL;

TEST(Stopping, JudgesAPass) {
  constexpr PassLimits kFloats{1e-10, 100};
  constexpr PassLimits kDoubles{1e-26, 100};
  constexpr PassLimits kDiagonal{1e-26, 1e6};
  constexpr PassLimits kUnknown{1e-26, kInfinite};
  const struct {
    const char* name;
    // Misses, energy, least energy, steps, steps since the least, earlier passes.
    PassMeasurements measured;
    PassLimits limits;
    PassEnd expected;
  } table[] = {
      {"both tests are met", {{0.8, 0.6}, 1e-6, 1e-6, 5, 0, 0}, kDoubles, PassEnd::done},
      {"only the residual", {{0.8, 5}, 1e-6, 1e-6, 5, 0, 0}, kDoubles, PassEnd::not_yet},
      {"only the error", {{5, 0.6}, 1e-6, 1e-6, 5, 0, 0}, kDoubles, PassEnd::not_yet},
      {"no margin for drift", {{0.99, 0.6}, 1e-6, 1e-6, 5, 0, 1}, kDoubles, PassEnd::not_yet},
      {"a late pass aims lower", {{0.8, 0.6}, 1e-6, 1e-6, 5, 0, 2}, kDoubles, PassEnd::not_yet},
      {"and gets there", {{0.2, 0.05}, 1e-6, 1e-6, 5, 0, 2}, kDoubles, PassEnd::done},
      {"floats reach no further", {{1e3, 1e3}, 1e-11, 1e-11, 9, 0, 0}, kFloats, PassEnd::done},
      {"doubles do", {{1e3, 1e3}, 1e-11, 1e-11, 9, 0, 0}, kDoubles, PassEnd::not_yet},
      {"a pause near the reach", {{9, 9}, 2e-9, 1e-9, 12, 3, 0}, kFloats, PassEnd::not_yet},
      {"a climb near the reach", {{9, 9}, 1e-8, 1e-9, 12, 2, 0}, kFloats, PassEnd::stagnated},
      {"a long pause there", {{9, 9}, 2e-9, 1e-9, 20, 10, 0}, kFloats, PassEnd::stagnated},
      {"a short plateau", {{9, 9}, 0.1, 0.1, 40, 35, 0}, kDoubles, PassEnd::not_yet},
      {"a long plateau", {{9, 9}, 0.1, 0.1, 60, 55, 0}, kDoubles, PassEnd::stagnated},
      {"the diagonal's plateau", {{9, 9}, 3, 1, 2000, 2000, 0}, kDiagonal, PassEnd::not_yet},
      {"which also ends", {{9, 9}, 3, 1, 8000, 8000, 0}, kDiagonal, PassEnd::stagnated},
      {"no bound is known", {{9, 9}, 3, 1, 8000, 8000, 0}, kUnknown, PassEnd::not_yet},
      {"not a number", {{NAN, NAN}, NAN, 1, 60, 60, 0}, kDoubles, PassEnd::stagnated},
  };
  for (const auto& row : table)
    EXPECT_EQ(check_pass(row.measured, row.limits), row.expected) << row.name;
}

TEST(Stopping, CountsOnlyAHalvedEnergyAsProgress) {
  PassMeasurements measured;
  for (const double energy : {0.9, 2.0, 0.6}) record_energy(measured, energy);
  EXPECT_EQ(measured.steps_since_least, 3U);
  record_energy(measured, 0.4);
  EXPECT_EQ(measured.steps_since_least, 0U);
  EXPECT_EQ(measured.least_energy, 0.4);
}

TEST(Stopping, ChoosesTheNextStep) {
  constexpr GoalRatios kNone{kInfinite, kInfinite};
  const struct {
    const char* name;
    // Misses, least ratios, passes, has x, is wide, iterations left, patience left.
    SolveMeasurements measured;
    NextStep expected;
  } table[] = {
      {"the start", {{1e8, kInfinite}, kNone, 0, false, false, 9, 9}, NextStep::correct},
      {"an exact guess", {{0.1, 0.1}, kNone, 0, true, false, 9, 9}, NextStep::accept},
      {"met at the last iteration", {{1, 1}, {9, 9}, 1, true, false, 0, 0}, NextStep::accept},
      {"not met by then", {{1, 2}, {9, 9}, 1, true, false, 0, 0}, NextStep::out_of_iterations},
      {"too slow", {{2, 2}, {9, 9}, 1, true, false, 9, 0}, NextStep::fall_back},
      {"a second pass", {{1e3, 1e2}, {1e8, kInfinite}, 1, true, false, 9, 9}, NextStep::correct},
      {"a third pass",
       {{2, 2}, {1e3, 1e2}, 2, true, false, 9, 9},
       NextStep::correct_in_double_double},
      {"no gain in doubles",
       {{9, 9}, {10, 10}, 1, true, false, 9, 9},
       NextStep::correct_in_double_double},
      {"no gain though wide", {{9, 9}, {10, 10}, 3, true, true, 9, 9}, NextStep::fall_back},
      {"the error alone gains", {{20, 4}, {10, 10}, 3, true, true, 9, 9}, NextStep::correct},
      {"the residual alone gains", {{4, 20}, {10, 10}, 3, true, true, 9, 9}, NextStep::correct},
      {"a gain where none is needed",
       {{1e-9, 9}, {0.5, 9}, 3, true, true, 9, 9},
       NextStep::fall_back},
      {"the first pass diverged",
       {{1e8, kInfinite}, {1e8, kInfinite}, 1, false, false, 9, 9},
       NextStep::fall_back},
      {"an overflow", {{kInfinite, 9}, kNone, 1, true, false, 9, 9}, NextStep::fall_back},
      {"not a number", {{NAN, 0}, kNone, 1, true, false, 9, 9}, NextStep::fall_back},
  };
  for (const auto& row : table) EXPECT_EQ(next_step(row.measured), row.expected) << row.name;
}

TEST(Fallbacks, AreListedForEachMethod) {
  constexpr Fallback kDiagonal = Fallback::diagonal_in_doubles;
  constexpr Fallback kHierarchy = Fallback::hierarchy_in_doubles;
  const struct {
    Method first;
    bool has_floats;
    Method asked;
    std::vector<Fallback> expected;
  } table[] = {
      {Method::multilevel, true, Method::automatic, {kHierarchy, Fallback::factor}},
      {Method::multilevel, false, Method::automatic, {Fallback::factor}},
      {Method::diagonal, true, Method::automatic, {kHierarchy, Fallback::factor}},
      {Method::direct, false, Method::automatic, {}},
      {Method::multilevel, true, Method::multilevel, {kHierarchy}},
      {Method::multilevel, false, Method::multilevel, {}},
      {Method::diagonal, true, Method::diagonal, {kDiagonal, kHierarchy}},
      {Method::diagonal, false, Method::diagonal, {kHierarchy}},
      {Method::sparsifier, false, Method::sparsifier, {}},
  };
  for (const auto& row : table) {
    EXPECT_EQ(fallbacks_after(row.first, row.has_floats, row.asked), row.expected)
        << to_string(row.first) << " for " << to_string(row.asked);
  }
}

}  // namespace
}  // namespace lgrass::test
