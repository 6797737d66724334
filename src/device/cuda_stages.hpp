#pragma once

#include "device/runtime/gpu.hpp"
#include "host/contest/algorithms/stages.hpp"

namespace lgrass::detail {

/// Steps 1 to 5 on the device. They throw DeviceError if the graph does not fit or the GPU fails.
std::unique_ptr<Stages> cuda_stages(const Team& team, const GraphData& graph, Gpu& gpu);

}  // namespace lgrass::detail
