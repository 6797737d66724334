#pragma once

#include "host/contest/algorithms/stages.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// The seven steps of docs/result.md, with the stages that an algorithm or a backend supplies.
Result run_pipeline(const Team& team, const GraphData& graph, const Options& options,
                    Stages& stages);

/// The same with the stages of the options' algorithm.
Result run_on_cpu(const Team& team, const GraphData& graph, const Options& options);

}  // namespace lgrass::detail
