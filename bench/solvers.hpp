#pragma once

#include "lgrass/solve.hpp"
#include "measure.hpp"

namespace lgrass::bench {

struct SolverRun {
  std::string graph;
  std::size_t nodes = 0;
  std::size_t edges = 0;
  std::string solver;
  /// Why there is no time, or empty.
  std::string failure;
  /// From the matrix in memory to the solution, at the fastest repeat, less any wait for a GPU to
  /// start.
  double ms = 0;
  std::size_t iterations = 0;
  /// Computed here, in the same way for every solver.
  double residual = 0;
  std::size_t peak_bytes = 0;
  /// The solver, with our threads and backend where the plan names them.
  std::string setting;
  /// The rest is for our solver. What was asked for, and the fastest repeat without its x.
  SolveOptions options;
  std::optional<Solution> best;
  int threads = 0;
  double first_startup_ms = 0;
  std::optional<Projection> projection;
};

/// Our solver on each backend and count of threads. Then CHOLMOD, and Eigen's CG under Jacobi and
/// incomplete Cholesky, on the most threads. Each solves to 1e-8. A netlist has its own right-hand
/// side; any other input gets a random one.
std::vector<SolverRun> compare_solvers(const Input& input, const Plan& plan);

}  // namespace lgrass::bench
