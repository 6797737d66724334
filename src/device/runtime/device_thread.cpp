#include "device/runtime/device_thread.hpp"

#include <atomic>

#include "device/runtime/status.hpp"
#include "lgrass/devices.hpp"

namespace lgrass::detail {

void require_device(int device) {
  int count = 0;
  if (succeeded(cudaGetDeviceCount(&count)) && device < count) return;
  const DeviceList list = list_devices();
  if (list.devices.empty()) throw UnavailableError(list.reason);
  if (static_cast<std::size_t>(device) < list.devices.size()) return;
  throw UnavailableError("there is no CUDA device " + std::to_string(device) + "; the last is " +
                         std::to_string(list.devices.size() - 1));
}

DeviceThread::DeviceThread(int device) : device_(device) {
  try {
    thread_ = std::thread([this] { serve(); });
  } catch (const std::system_error& error) {
    throw DeviceError(std::string("no thread can be started for the GPU: ") + error.what());
  }
}

DeviceThread::~DeviceThread() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  posted_.notify_one();
  thread_.join();
}

void DeviceThread::serve() {
  for (;;) {
    std::unique_lock lock(mutex_);
    posted_.wait(lock, [this] { return is_ending_ || !tasks_.empty(); });
    if (tasks_.empty()) return;
    std::packaged_task<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    lock.unlock();
    task();
  }
}

std::future<void> DeviceThread::post(std::function<void()> body) {
  std::packaged_task<void()> task([this, body = std::move(body)] {
    if (!is_current_) {
      require_device(device_);
      check(cudaSetDevice(device_), "starting");
      is_current_ = true;
    }
    body();
  });
  std::future<void> done = task.get_future();
  const std::lock_guard lock(mutex_);
  tasks_.push_back(std::move(task));
  posted_.notify_one();
  return done;
}

void DeviceThread::run(FunctionRef<void()> body) {
  constexpr std::chrono::milliseconds kBetweenPolls{10};
  poll_hooks();
  std::atomic<bool> is_stopped{false};
  Hooks relay;
  if (may_be_stopped()) relay.should_stop = [&] { return is_stopped.load(); };
  std::future<void> done = post([&] {
    const HookScope scope(relay);
    body();
  });
  try {
    while (done.wait_for(kBetweenPolls) != std::future_status::ready) poll_hooks();
  } catch (...) {
    is_stopped = true;
    done.wait();
    throw;
  }
  done.get();
}

}  // namespace lgrass::detail
