// All that the host knows of the solver on a GPU. A build without CUDA has absent.cpp behind it.
#pragma once

#include "device/session.hpp"
#include "host/graph/graph_data.hpp"
#include "host/linear/local_edge.hpp"
#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {

/// What depends only on a hierarchy's pattern. Hierarchies with other values share it.
struct DevicePattern;

/// A copy of a hierarchy in a GPU's memory, with the same operators. Everything here throws
/// DeviceError if the GPU fails, and then leaves the caller's vectors as they were.
class DeviceHierarchy {
 public:
  virtual ~DeviceHierarchy() = default;

  /// These two are as in ApproximateInverse. A space refers to this and to the team.
  virtual std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const = 0;
  virtual void apply(const Team& team, Span<const VectorView> vectors, bool is_rough) const = 0;
  /// For the graph whose Laplacian the hierarchy is of. The sums refer to this and to the team.
  virtual std::unique_ptr<ProbeSums> probes(const Team& team, const GraphData& graph,
                                            const Stopping& stopping) const = 0;

  virtual std::shared_ptr<const DevicePattern> pattern() const = 0;
};

/// The levels have Layout::device. With the pattern of an earlier hierarchy, only values are sent.
template <class Weight>
std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>& session, const Team& team, const Levels<Weight>& levels,
    const std::shared_ptr<const DevicePattern>& pattern);

}  // namespace lgrass::detail
