#include "device/cuda_stages.hpp"
#include "lgrass/devices.hpp"

namespace lgrass {

bool built_with_cuda() { return false; }

DeviceList list_devices() {
  return {{}, "this lgrass was built without CUDA; build it with -DLGRASS_CUDA=ON"};
}

std::unique_ptr<detail::DeviceStages> detail::cuda_stages(const Context& /*context*/,
                                                          const GraphData& /*graph*/,
                                                          int /*device*/) {
  throw UnavailableError(list_devices().reason);
}

}  // namespace lgrass
