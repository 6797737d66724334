#pragma once

#include "inputs.hpp"

namespace lgrass::bench {

struct SolverRun {
  std::string graph;
  std::size_t nodes = 0;
  std::size_t edges = 0;
  std::string solver;
  /// Why there is no time, or empty.
  std::string failure;
  /// From the matrix in memory to the solution, at the fastest repeat.
  double ms = 0;
  std::size_t iterations = 0;
  /// Computed here, in the same way for every solver.
  double residual = 0;
  std::size_t peak_bytes = 0;
};

/// Our solver, CHOLMOD, and Eigen's CG under Jacobi and incomplete Cholesky, each to 1e-8. A
/// netlist has its own right-hand side; any other input gets a random one.
std::vector<SolverRun> compare_solvers(const Input& input, int threads, int repeats);

}  // namespace lgrass::bench
