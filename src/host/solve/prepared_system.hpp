#pragma once

#include "host/factor/factor.hpp"
#include "host/solve/system.hpp"
#include "lgrass/solve.hpp"

namespace lgrass::detail {

/// Chooses what the options leave open for the shortest total time, and factors the sparsifier.
Factor choose_preconditioner(const Team& team, const System& system, const SolveOptions& options,
                             std::size_t expected_solves, PreconditionerInfo& info);

struct PreparedSystem {
  PreparedSystem(System given, const SolveOptions& chosen, std::size_t expected_solves);

  void precondition(Block<1>* z) const;
  Solution solve(Span<const double> right_hand_sides) const;
  /// One side of an undoubled system, which need not fit in doubles.
  Solution solve_wide(const std::vector<Wide>& b) const;

  System system;
  SolveOptions options;
  Team team;
  PreconditionerInfo info;
  Factor factor;
  /// The preconditioner is solved exactly, and is not much stiffer than the matrix anywhere.
  bool bounds_error;

 private:
  bool is_no_stiffer() const;
  Solution start_solution(std::size_t numbers) const;
  void solve_one(std::vector<Wide> b, Span<double> x, Solution& solution) const;
};

}  // namespace lgrass::detail
