#pragma once

#include "host/runtime/stopwatch.hpp"
#include "host/solve/approach.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// Its parts refer to each other, so it stays where it was made.
struct PreparedSystem {
  PreparedSystem(const Graph& matrix, const SolveOptions& chosen, std::size_t expected_solves);
  PreparedSystem(const Graph& conductances, Span<const double> excess, const SolveOptions& chosen,
                 std::size_t expected_solves = 1);
  PreparedSystem(const PreparedSystem&) = delete;

  void apply(Span<const double> r, Span<double> z) const;

  /// `guess` may be empty.
  Solution solve(Span<const double> right_hand_sides, Span<const double> guess) const;
  /// One side of an undoubled system, which need not fit in doubles.
  Solution solve_wide(Span<const Wide> b) const;

  Stopwatch setup_watch;
  SolveOptions options;
  Team team;
  System system;
  std::unique_ptr<Approach> approach;

 private:
  void prepare(std::size_t expected_solves);
};

}  // namespace lgrass::detail
