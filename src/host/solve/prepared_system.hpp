#pragma once

#include "host/linear/factor.hpp"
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

  System system;
  SolveOptions options;
  Team team;
  PreconditionerInfo info;
  Factor factor;

 private:
  void solve_one(Span<const double> b, std::size_t number, Span<double> x,
                 Solution& solution) const;
};

}  // namespace lgrass::detail
