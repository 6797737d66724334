// A thread whose current device is a given one, so that no other thread's needs to change.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>

#include "host/runtime/function_ref.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

/// Throws UnavailableError if there is no such device.
void require_device(int device);

class DeviceThread {
 public:
  /// Throws DeviceError if no thread can be started.
  explicit DeviceThread(int device);
  ~DeviceThread();
  DeviceThread(const DeviceThread&) = delete;
  DeviceThread& operator=(const DeviceThread&) = delete;

  /// Returns at once. Bodies run in the order of their posting.
  std::future<void> post(std::function<void()> body);
  /// Waits for the body, and polls the caller's hooks meanwhile. If they throw, so does the body's
  /// next poll.
  void run(FunctionRef<void()> body);

 private:
  void serve();

  int device_;
  bool is_current_ = false;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<std::packaged_task<void()>> tasks_;
  bool is_ending_ = false;
  std::thread thread_;
};

}  // namespace lgrass::detail
