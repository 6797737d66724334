#pragma once

#include "measure.hpp"
#include "solvers.hpp"

namespace lgrass::bench {

/// For each graph, its measurements; every graph has the same settings in the same order.
using Results = std::vector<std::vector<Measurement>>;

void print_tables(const Results& results);

/// For each graph, its runs.
using SolverResults = std::vector<std::vector<SolverRun>>;

void print_tables(const SolverResults& results);

}  // namespace lgrass::bench
