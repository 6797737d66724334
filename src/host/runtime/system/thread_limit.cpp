#include "host/runtime/system/thread_limit.hpp"

#include <pthread.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <mutex>
#include <string_view>
#include <vector>

#include "host/runtime/system/control_groups.hpp"

namespace lgrass::detail {
namespace {

// What glibc reserves when a thread first calls malloc.
constexpr std::size_t kHeapOfThread = std::size_t{64} << 20;

// OMP_STACKSIZE is a number and perhaps one of the units B, K, M and G. The default unit is K.
std::size_t openmp_stack_bytes() {
  for (const char* name : {"OMP_STACKSIZE", "GOMP_STACKSIZE"}) {
    const char* const text = std::getenv(name);
    char* unit = nullptr;
    const std::size_t number = text != nullptr ? std::strtoul(text, &unit, 10) : 0;
    if (number == 0) continue;
    while (*unit == ' ') ++unit;
    const std::size_t power = std::string_view("bkmg").find(static_cast<char>(std::tolower(*unit)));
    return number << 10 * (power == std::string_view::npos ? 1 : power);
  }
  return 0;
}

struct TrialThread {
  std::mutex* gate;
  pthread_t handle;
  long id;

  static void* wait_at_gate(void* argument) {
    auto& self = *static_cast<TrialThread*>(argument);
    self.id = syscall(SYS_gettid);
    const std::lock_guard<std::mutex> passed(*self.gate);
    return nullptr;
  }
};

// Starts threads until one fails, since too many limits apply to compute the number.
std::size_t count_by_trial(std::vector<TrialThread>& threads, const pthread_attr_t& attributes) {
  std::mutex gate;
  std::size_t started = 0;
  gate.lock();
  for (; started < threads.size(); ++started) {
    TrialThread& thread = threads[started];
    thread.gate = &gate;
    if (pthread_create(&thread.handle, &attributes, TrialThread::wait_at_gate, &thread) != 0) break;
  }
  gate.unlock();
  for (std::size_t i = 0; i < started; ++i) {
    pthread_join(threads[i].handle, nullptr);
    // A joined thread counts against the limits for a moment longer. A debugger can prolong that.
    constexpr int kMostLooks = 1000;
    for (int look = 0; look < kMostLooks && syscall(SYS_tgkill, getpid(), threads[i].id, 0) == 0;
         ++look)
      sched_yield();
  }
  return started;
}

}  // namespace

std::size_t startable_threads(std::size_t wanted) {
  const std::size_t spare = spare_address_space();
  std::vector<TrialThread> threads(wanted);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  std::size_t stack = openmp_stack_bytes();
  if (stack > 0) pthread_attr_setstacksize(&attributes, stack);
  pthread_attr_getstacksize(&attributes, &stack);
  threads.resize(std::min(wanted, spare / 2 / (stack + kHeapOfThread)));
  const std::size_t started = count_by_trial(threads, attributes);
  pthread_attr_destroy(&attributes);
  return started == threads.size() ? started : started / 2;
}

}  // namespace lgrass::detail
