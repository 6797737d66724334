#pragma once

#include <future>

#include "device/runtime/status.hpp"
#include "lgrass/devices.hpp"

namespace lgrass::detail {

/// Throws UnavailableError if there is no such device.
inline void require_device(int device) {
  int count = 0;
  if (succeeded(cudaGetDeviceCount(&count)) && device < count) return;
  const DeviceList list = list_devices();
  if (list.devices.empty()) throw UnavailableError(list.reason);
  if (static_cast<std::size_t>(device) < list.devices.size()) return;
  throw UnavailableError("there is no CUDA device " + std::to_string(device) + "; the last is " +
                         std::to_string(list.devices.size() - 1));
}

/// Runs the body on a new thread, whose current device that is.
template <class Body>
auto launch_on_device(int device, Body body) {
  try {
    return std::async(std::launch::async, [device, body] {
      require_device(device);
      check(cudaSetDevice(device), "starting");
      return body();
    });
  } catch (const std::system_error& error) {
    throw DeviceError(std::string("no thread can be started for the GPU: ") + error.what());
  }
}

/// Runs the body with that device current. The caller's own is never changed, since setting it
/// back would create a context there.
template <class Body>
auto with_device(int device, const Body& body) {
  require_device(device);
  int current = 0;
  check(cudaGetDevice(&current), "starting");
  if (current != device) return launch_on_device(device, body).get();
  // Launches are checked by the thread's last error, which may be one that the caller has handled.
  static_cast<void>(cudaGetLastError());
  return body();
}

}  // namespace lgrass::detail
