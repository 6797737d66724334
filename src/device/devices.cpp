#include "lgrass/devices.hpp"

#include "device/runtime/status.hpp"

namespace lgrass {
namespace {

std::string why_none(cudaError_t status) {
  if (status == cudaSuccess || status == cudaErrorNoDevice) return "no CUDA GPU was found";
  if (status == cudaErrorInsufficientDriver || status == cudaErrorStubLibrary) {
    return "no CUDA GPU can be used: the NVIDIA driver is missing, or too old for CUDA " +
           std::to_string(CUDART_VERSION / 1000);
  }
  return "no CUDA GPU can be used: " + detail::describe(status);
}

}  // namespace

bool built_with_cuda() { return true; }

DeviceList list_devices() {
  int count = 0;
  cudaError_t status = cudaGetDeviceCount(&count);
  DeviceList list;
  for (int index = 0; status == cudaSuccess && index < count; ++index) {
    cudaDeviceProp properties{};
    status = cudaGetDeviceProperties(&properties, index);
    list.devices.push_back({index, properties.name, properties.totalGlobalMem,
                            10 * properties.major + properties.minor,
                            properties.multiProcessorCount});
  }
  if (!detail::succeeded(status) || count == 0) return {{}, why_none(status)};
  return list;
}

}  // namespace lgrass
