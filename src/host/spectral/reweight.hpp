// The reweighted rule. reweight.cpp has it; a core-only build has rules_absent.cpp instead.
#pragma once

#include "host/runtime/team.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

Result reweight(const Team& team, const Graph& graph, const Options& options);

}  // namespace lgrass::detail
