// The contest rule on a GPU, and the GPU that a Workspace keeps.
#pragma once

#include "device/session.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

class DeviceBackend {
 public:
  /// That of the last call, if it was for the same device and has not failed.
  const std::shared_ptr<GpuSession>& session(int device) {
    if (!session_ || !session_->is_fit_for(device)) session_ = std::make_shared<GpuSession>(device);
    return session_;
  }

 private:
  std::shared_ptr<GpuSession> session_;
};

/// Throws UnavailableError if there is no such GPU, and DeviceError if the graph does not fit or
/// the GPU fails.
Result run_on_gpu(GpuSession& session, const Team& team, const GraphData& graph,
                  const Options& options);

}  // namespace lgrass::detail
