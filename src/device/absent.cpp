#include "device/backend.hpp"
#include "lgrass/devices.hpp"

namespace lgrass {

bool built_with_cuda() { return false; }

DeviceList list_devices() {
  return {{}, "this lgrass was built without CUDA; the CMake option LGRASS_CUDA adds it"};
}

namespace detail {

struct DeviceBackend::State {};

DeviceBackend::DeviceBackend() = default;
DeviceBackend::~DeviceBackend() = default;

void DeviceBackend::start(int /*device*/) {}

bool DeviceBackend::is_warm(int /*device*/) const { return false; }

Result DeviceBackend::run(const Team& /*team*/, const GraphData& /*graph*/,
                          const Options& /*options*/) {
  throw UnavailableError(list_devices().reason);
}

}  // namespace detail
}  // namespace lgrass
