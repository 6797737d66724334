#include "host/runtime/thread_pool.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <strings.h>

#include <cstdlib>
#include <memory>
#include <thread>

#include "host/runtime/stopwatch.hpp"
#include "host/runtime/system/control_groups.hpp"
#include "host/runtime/system/parker.hpp"
#include "host/runtime/system/thread_limit.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/error.hpp"
#include "lgrass/threads.hpp"

namespace lgrass::detail {
namespace {

using Body = FunctionRef<void(std::size_t part)>;

struct WaitPolicy {
  double spinning_ms;
  /// Until then it polls and yields its core in between. After that it sleeps.
  double yielding_ms;
};
// Workers yield early: one that spins uses up its time slice, and is then preempted in mid-work.
constexpr WaitPolicy kWorkerWait{0.02, 3};
constexpr WaitPolicy kCallerWait{1, 1};

// A worker that has finished its part tries to steal from so many of the next workers.
constexpr std::size_t kNeighbours = 2;

void relax() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

bool waits_passively() {
  static const bool passive = [] {
    const char* policy = std::getenv("OMP_WAIT_POLICY");
    return policy != nullptr && strcasecmp(policy, "passive") == 0;
  }();
  return passive;
}

template <class IsReady>
void wait_until(const IsReady& is_ready, WaitPolicy policy, Parker& parker) {
  constexpr int kPollsPerClock = 16;
  if (is_ready()) return;
  Stopwatch watch;
  for (double ms = 0; ms < policy.yielding_ms && !waits_passively(); ms += watch.lap()) {
    if (ms > policy.spinning_ms) sched_yield();
    for (int poll = 0; poll < kPollsPerClock; ++poll, relax()) {
      if (is_ready()) return;
    }
  }
  while (!is_ready()) parker.park_unless(is_ready);
}

thread_local bool is_in_step = false;

// Held from a pool's test of the thread limits until its threads exist, so that two pools do not
// count on the same allowance. It is not a mutex, since another thread or a forked child clears it.
std::atomic<bool> is_pool_starting{false};

class ThreadPool {
 public:
  explicit ThreadPool(std::size_t threads)
      : wanted_(threads), first_worker_(omp_get_proc_bind() == omp_proc_bind_false ? 1 : 0) {
    while (is_pool_starting.exchange(true)) sched_yield();
    try {
      // A region of one thread needs no test: a failure to start it can be caught.
      const std::size_t region = threads - first_worker_;
      const std::size_t allowed = region == 1 ? 1 : startable_threads(region);
      if (first_worker_ + allowed > 1) {
        workers_ = std::vector<Worker>(first_worker_ + allowed);
        region_thread_ = std::thread([this] { open_region(); });
      }
    } catch (const std::exception&) {
      workers_.clear();
    }
    if (!region_thread_.joinable()) is_pool_starting = false;
  }

  ~ThreadPool() {
    for (Worker& worker : workers_) {
      worker.state = State::stopped;
      worker.parker.unpark();
    }
    if (region_thread_.joinable()) region_thread_.join();
  }

  std::size_t wanted() const { return wanted_; }
  /// Counting the caller.
  std::size_t size() const { return std::max<std::size_t>(workers_.size(), 1); }
  /// Called in a child of fork(), which has none of the threads.
  void orphan() { is_orphaned_ = true; }

  void run(std::size_t all_parts, Body body) {
    const std::size_t parts = std::min(all_parts, size());
    for (std::size_t part = 1; part < parts; ++part) {
      workers_[part].body = &body;
      workers_[part].state = State::offered;
      workers_[part].parker.unpark();
    }
    body(0);
    if (is_orphaned_) {
      throw Error("a hook forked the process during this call, and only the parent can finish it");
    }
    for (std::size_t part = parts; part < all_parts; ++part) body(part);
    for (std::size_t part = parts - 1; part > 0; --part) {
      steal(part);
    }
    for (std::size_t part = 1; part < parts; ++part) {
      wait_until([&] { return workers_[part].state == State::free; }, kCallerWait, caller_.value);
    }
  }

 private:
  enum class State { free, offered, begun, stopped };

  struct alignas(128) Worker {
    std::atomic<State> state{State::free};
    const Body* body = nullptr;
    Parker parker;
  };

  void open_region() {
    omp_set_dynamic(0);
#pragma omp parallel num_threads(static_cast <int>(size() - first_worker_))
    {
      if (omp_get_thread_num() == 0) is_pool_starting = false;
      serve(first_worker_ + static_cast<std::size_t>(omp_get_thread_num()));
    }
  }

  void serve(std::size_t own) {
    is_in_step = true;
    Worker& worker = workers_[own];
    const auto is_ready = [&] {
      const State state = worker.state;
      return state == State::offered || state == State::stopped;
    };
    while (worker.state != State::stopped) {
      wait_until(is_ready, own == 0 ? WaitPolicy{} : kWorkerWait, worker.parker);
      if (!begin(own)) continue;
      (*worker.body)(own);
      // The step cannot end before this part does, so these offers are not the next step's.
      const std::size_t end = std::min(own + 1 + kNeighbours, size());
      for (std::size_t part = own + 1; part < end; ++part) steal(part);
      end_part(own);
      caller_.value.unpark();
    }
  }

  bool begin(std::size_t part) {
    std::atomic<State>& state = workers_[part].state;
    State offered = State::offered;
    return state == offered && state.compare_exchange_strong(offered, State::begun);
  }

  void steal(std::size_t part) {
    if (!begin(part)) return;
    (*workers_[part].body)(part);
    end_part(part);
  }

  // A hook that calls exit() stops the pool during a step, and that state must not be overwritten.
  void end_part(std::size_t part) {
    State begun = State::begun;
    workers_[part].state.compare_exchange_strong(begun, State::free);
  }

  Padded<Parker> caller_;
  std::size_t wanted_;
  /// Where threads are bound, OpenMP's thread 0 shares the caller's core, so it is left idle.
  std::size_t first_worker_;
  bool is_orphaned_ = false;
  std::vector<Worker> workers_;
  std::thread region_thread_;
};

thread_local std::unique_ptr<ThreadPool> own_pool;

// A child has none of its parent's threads, so there are none to join.
void abandon_pool() {
  is_pool_starting = false;
  if (ThreadPool* const pool = own_pool.release()) pool->orphan();
}

bool may_use_pool() { return !is_in_step && omp_get_active_level() < omp_get_max_active_levels(); }

ThreadPool& pool_of(std::size_t threads) {
  if (!own_pool || own_pool->wanted() < threads) {
    [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, abandon_pool);
    own_pool.reset();
    own_pool = std::make_unique<ThreadPool>(threads);
  }
  return *own_pool;
}

}  // namespace

std::size_t default_threads() {
  static const std::size_t most =
      std::getenv("OMP_NUM_THREADS") != nullptr ? SIZE_MAX : cpu_quota();
  return std::min(static_cast<std::size_t>(omp_get_max_threads()), most);
}

std::size_t start_thread_pool(std::size_t threads) {
  threads = std::min(threads, static_cast<std::size_t>(omp_get_thread_limit()));
  return threads > 1 && may_use_pool() ? std::min(threads, pool_of(threads).size()) : 1;
}

void run_on_thread_pool(std::size_t threads, std::size_t parts, Body body) {
  if (start_thread_pool(threads) == 1) {
    for (std::size_t part = 0; part < parts; ++part) body(part);
    return;
  }
  struct Step {
    Step() { is_in_step = true; }
    ~Step() { is_in_step = false; }
  } const step;
  own_pool->run(parts, body);
}

}  // namespace lgrass::detail

void lgrass::release_threads() {
  if (detail::is_in_step) return;  // A hook has called this, and the threads are at work.
  detail::own_pool.reset();
#if !defined(__clang__) && __GNUC__ >= 9  // LLVM's OpenMP sees to a fork itself.
  omp_pause_resource_all(omp_pause_soft);
#endif
}
