#pragma once

#include "cli/json.hpp"
#include "tables.hpp"

namespace lgrass::bench {

// An array of flat records that all have the same keys.
cli::Json records_of(const Results& results);
cli::Json records_of(const SolverResults& results);

std::string as_csv(const cli::Json& records);

}  // namespace lgrass::bench
