// From a refined solution to doubles, and what can be said of them.
#pragma once

#include "host/solve/refinement.hpp"

namespace lgrass::detail {

/// For one right-hand side, with the meanings that Solution gives them.
struct Verdict {
  bool converged = true;
  bool is_in_doubt = false;
  std::size_t iterations = 0;
  double residual = 0;
  double error = 0;
  std::vector<std::string> notes;
};

/// b is in the cover's numbering, and x, which comes in as zeros, in the caller's.
Verdict solve_and_judge(const PreparedSystem& prepared, WideVector b, Span<double> x);

/// Says what was reached, if rounding kept that short of the tolerance.
void add_accuracy_note(const SolveOptions& options, Solution& solution);

}  // namespace lgrass::detail
