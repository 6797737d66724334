#pragma once

#include "measure.hpp"

namespace lgrass::bench {

/// For each graph, its measurements; every graph has the same settings in the same order.
using Results = std::vector<std::vector<Measurement>>;

void print_tables(const Results& results);

}  // namespace lgrass::bench
