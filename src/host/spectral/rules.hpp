#pragma once

#include "host/graph/graph_data.hpp"
#include "host/spectral/refine.hpp"

namespace lgrass::detail {

/// The contest rule on some backend.
using ContestRule = FunctionRef<Result(const Context&, const GraphData&, const Options&)>;

/// The edges that the options' rule keeps.
Result apply_rule(const Context& context, const Graph& graph, const Options& options,
                  ContestRule contest, std::size_t refining_rounds);

}  // namespace lgrass::detail
