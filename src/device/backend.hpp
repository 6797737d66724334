// All that the host knows of the CUDA backend. A build without CUDA has absent.cpp behind it.
#pragma once

#include <memory>

#include "host/graph/graph_data.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// Keeps one GPU's context, pool and pinned memory between runs.
class DeviceBackend {
 public:
  DeviceBackend();
  ~DeviceBackend();
  DeviceBackend(const DeviceBackend&) = delete;
  DeviceBackend& operator=(const DeviceBackend&) = delete;

  /// Returns at once. A failure shows when the device is next run on.
  void start(int device);
  /// Would a run on it begin without waiting?
  bool is_warm(int device) const;

  /// The contest rule. Throws UnavailableError if there is no such GPU, and DeviceError if the
  /// graph does not fit or the GPU fails.
  Result run(const Team& team, const GraphData& graph, const Options& options);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lgrass::detail
