// The GPUs of this machine, and where a job runs.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "lgrass/detail/unpacking.hpp"

namespace lgrass {

/// For the option `cuda_min_edges`: no threshold is given.
inline constexpr std::size_t kByCostModel = ~std::size_t{0} - 1;

/// Where a job runs the parts that a GPU can take. docs/cuda.md lists those.
enum class Backend {
  cpu,
  /// Throws UnavailableError without a usable GPU, and DeviceError if the GPU fails.
  cuda,
  /// The GPU where the cost model of docs/cuda.md expects it to win, or from `cuda_min_edges`
  /// upwards if that is set. If it fails for any reason, the CPU, with a note.
  automatic,
};

const char* to_string(Backend backend);

/// What a call cost on the GPU. A lasting solver's first solve also counts its set-up.
struct DeviceUsage {
  /// Starting the CUDA context, its pool and its pinned memory. 0 if an earlier call had them.
  double startup_ms = 0;
  /// The time that copies took on the device. They overlap with other work.
  double transfer_ms = 0;
  std::size_t bytes_up = 0;
  std::size_t bytes_down = 0;
  std::size_t peak_bytes = 0;
  /// How long the call waited for the start-up. It is part of the call's time, and of no stage.
  double startup_wait_ms = 0;
  /// The host's time in CUDA's calls, waiting included. The rest of the call's is the host's own.
  double driver_ms = 0;
  /// What ran on the GPU: "tree and ranking", "tree", "iterations", "probes" or "preconditioner".
  /// Everything else ran on the host.
  std::vector<std::string> parts = {};
};

struct Device {
  /// For the option `device`.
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

LGRASS_UNPACKS(lgrass::DeviceUsage, &lgrass::DeviceUsage::startup_ms,
               &lgrass::DeviceUsage::transfer_ms, &lgrass::DeviceUsage::bytes_up,
               &lgrass::DeviceUsage::bytes_down, &lgrass::DeviceUsage::peak_bytes,
               &lgrass::DeviceUsage::startup_wait_ms, &lgrass::DeviceUsage::driver_ms);
