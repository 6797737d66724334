// CG under the diagonal or a hierarchy, for the library's own systems. Their right-hand sides are
// random, so they hide no mode, and the recurrences are test enough.
#pragma once

#include "host/linear/components.hpp"
#include "host/linear/row_space.hpp"
#include "host/multilevel/hierarchy.hpp"

namespace lgrass::detail {

/// A side is done when it meets both tolerances.
struct Stopping {
  double tolerance = 1e-11;
  std::size_t most_iterations = 2'000;
  /// A few huge rows can hide the others from the residual, and not from its energy.
  double energy_tolerance = 1e-22;
};

class IterativeSolver {
 public:
  /// Refers to the matrix and its components.
  IterativeSolver(const Team& team, const Laplacian& matrix, const Components& components,
                  const Stopping& stopping);

  /// In place, and up to a constant on each singular component. False if a side was not done.
  template <std::size_t kLanes>
  bool solve(const Team& team, Block<kLanes>* x) const {
    components_.project(team, x);
    std::array<SideView, kLanes> sides = sides_of(x);
    return solve(team, sides);
  }

 private:
  bool solve(const Team& team, Span<SideView> sides) const;

  const Laplacian& matrix_;
  const Components& components_;
  Stopping stopping_;
  Hierarchy hierarchy_;
};

}  // namespace lgrass::detail
