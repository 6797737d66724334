#include "device/backend.hpp"
#include "lgrass/devices.hpp"

namespace lgrass {

bool built_with_cuda() { return false; }

DeviceList list_devices() {
  return {{}, "this lgrass was built without CUDA; the CMake option LGRASS_CUDA adds it"};
}

namespace detail {

struct GpuSession::State {};

GpuSession::GpuSession(int /*device*/) {}
GpuSession::~GpuSession() = default;

// NOLINTBEGIN(readability-convert-member-functions-to-static): session.cpp has the real ones.
void GpuSession::require_device() const { throw UnavailableError(list_devices().reason); }
void GpuSession::start(bool /*loads_kernels*/) {}
bool GpuSession::is_started() const { return false; }
bool GpuSession::is_warm() const { return false; }
bool GpuSession::is_fit_for(int /*device*/) const { return true; }
std::optional<DeviceUsage> GpuSession::take_usage() { return std::nullopt; }
// NOLINTEND(readability-convert-member-functions-to-static)

Result run_on_gpu(GpuSession& /*session*/, const Team& /*team*/, const GraphData& /*graph*/,
                  const Options& /*options*/) {
  throw UnavailableError(list_devices().reason);
}

}  // namespace detail
}  // namespace lgrass
