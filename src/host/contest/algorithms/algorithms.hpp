#pragma once

#include "host/contest/algorithms/stages.hpp"

namespace lgrass::detail {

/// Throws ResourceError above its stated size, and UnavailableError in a build without Eigen.
std::unique_ptr<Stages> baseline_stages(const Context& context, const GraphData& graph);
std::unique_ptr<Stages> basic_stages(const Context& context, const GraphData& graph);
std::unique_ptr<Stages> parallel_stages(const Context& context, const GraphData& graph);
std::unique_ptr<Stages> fast_stages(const Context& context, const GraphData& graph);

}  // namespace lgrass::detail
