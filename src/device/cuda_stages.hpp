// All that the host knows of the CUDA backend. A build without CUDA has absent.cpp behind it.
#pragma once

#include "host/contest/algorithms/stages.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

class DeviceStages : public Stages {
 public:
  /// Waits for the device, so that a failure cannot go unseen, and says what the run cost.
  virtual DeviceUsage finish() = 0;
};

/// Throws UnavailableError if there is no such GPU. It and the stages throw DeviceError if the
/// graph does not fit or the GPU fails.
std::unique_ptr<DeviceStages> cuda_stages(const Context& context, const GraphData& graph,
                                          int device);

}  // namespace lgrass::detail
