#include "device/solver/device_hierarchy.hpp"

namespace lgrass::detail {

template <class Weight>
std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>& /*session*/, const Team& /*team*/,
    const Levels<Weight>& /*levels*/, const std::shared_ptr<const DevicePattern>& /*pattern*/) {
  throw UnavailableError(list_devices().reason);
}

template std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>&, const Team&, const Levels<float>&,
    const std::shared_ptr<const DevicePattern>&);
template std::unique_ptr<DeviceHierarchy> upload_hierarchy(
    const std::shared_ptr<GpuSession>&, const Team&, const Levels<double>&,
    const std::shared_ptr<const DevicePattern>&);

}  // namespace lgrass::detail
