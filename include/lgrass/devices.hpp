#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace lgrass {

struct Device {
  /// For Options::device.
  int index = 0;
  std::string name;
  std::size_t memory_bytes = 0;
  /// Such as 80 for compute capability 8.0.
  int compute_capability = 0;
  int multiprocessors = 0;
};

struct DeviceList {
  std::vector<Device> devices;
  /// Why there are none: a build without CUDA, no driver, or no GPU.
  std::string reason;
};

bool built_with_cuda();
DeviceList list_devices();

}  // namespace lgrass
