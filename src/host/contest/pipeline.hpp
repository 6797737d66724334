#pragma once

#include "host/contest/algorithms/stages.hpp"
#include "host/contest/recover/recover.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// The seven steps of docs/result.md, with the parts that an algorithm and a backend supply.
Result run_pipeline(const Context& context, const GraphData& graph, const Options& options,
                    Stages& stages, RecoveryPlan plan);

}  // namespace lgrass::detail
