#include "host/runtime/team.hpp"

#include <atomic>
#include <exception>
#include <mutex>
#include <string>

#include "host/runtime/hooks.hpp"
#include "host/runtime/thread_pool.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass::detail {
namespace {

// One more thread pays for itself with every so many edges.
constexpr std::size_t kWorkPerThread = 10'000;

thread_local StepRunner* step_runner = nullptr;

// An exception must not leave an OpenMP region.
class FirstFailure {
 public:
  /// False if the body has thrown.
  template <class Body>
  bool guard(std::size_t index, const Body& body) {
    try {
      body();
      return true;
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_ || index < index_) {
        failure_ = std::current_exception();
        index_ = index;
      }
      return false;
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::mutex mutex_;
  std::exception_ptr failure_;
  std::size_t index_ = 0;
};

std::size_t size_for(int threads, std::size_t work) {
  if (threads < 0 || threads > kMaxThreads) {
    throw OptionError(mention(OptionId::threads) + " must be from 0 to " +
                      std::to_string(kMaxThreads));
  }
  const std::size_t useful = std::min<std::size_t>(work / kWorkPerThread, kMaxThreads);
  if (useful <= 1) return 1;
  return std::min(useful, threads > 0 ? static_cast<std::size_t>(threads) : default_threads());
}

}  // namespace

StepRunner::StepRunner() { step_runner = this; }
StepRunner::~StepRunner() { step_runner = nullptr; }

Team Team::for_work(int threads, std::size_t work) {
  const std::size_t wanted = size_for(threads, work);
  return Team(step_runner != nullptr ? wanted : start_thread_pool(wanted));
}

void Team::for_parts(std::size_t parts, FunctionRef<void(std::size_t)> body) const {
  poll_hooks();
  if (parts <= 1) {
    if (parts == 1) body(0);
    return;
  }
  if (step_runner != nullptr)
    return step_runner->run(parts, parts, [&](std::size_t part, std::size_t) { body(part); });
  FirstFailure failure;
  run_on_thread_pool(size_, parts,
                     [&](std::size_t part) { failure.guard(part, [&] { body(part); }); });
  failure.rethrow();
}

void Team::for_tasks(std::size_t tasks, TaskBody body) const {
  if (tasks <= 1 || size_ == 1) {
    for (std::size_t task = 0; task < tasks; ++task) {
      poll_hooks();
      body(task, 0);
    }
    return;
  }
  if (step_runner != nullptr) return step_runner->run(tasks, std::min(tasks, size_), body);
  FirstFailure failure;
  Padded<std::atomic<std::size_t>> next{{0}};
  for_parts(std::min(tasks, size_), [&](std::size_t worker) {
    for (std::size_t task = next.value++; task < tasks; task = next.value++) {
      const bool has_succeeded = failure.guard(task, [&] {
        body(task, worker);
        poll_hooks();
      });
      if (!has_succeeded) next.value = tasks;
    }
  });
  failure.rethrow();
}

void Team::for_tasks_beside(FunctionRef<void()> own_work, std::size_t tasks, TaskBody body) const {
  if (step_runner != nullptr) {
    return for_tasks(tasks + 1, [&](std::size_t task, std::size_t worker) {
      task == 0 ? own_work() : body(task - 1, worker);
    });
  }
  std::atomic<std::size_t> next{0};
  for_parts(std::clamp<std::size_t>(tasks, 1, size_), [&](std::size_t worker) {
    if (worker == 0) own_work();
    for (std::size_t task = next++; task < tasks; task = next++) body(task, worker);
  });
}

void Team::for_local_tasks(std::size_t tasks, TaskBody body) const {
  if (tasks <= 1 || size_ == 1 || step_runner != nullptr) return for_tasks(tasks, body);
  constexpr std::size_t kMostVictims = 4;
  const std::size_t workers = std::min(tasks, size_);
  FirstFailure failure;
  std::vector<Padded<std::atomic<std::size_t>>> taken(workers);
  for_parts(workers, [&](std::size_t worker) {
    for (std::size_t turn = 0; turn < std::min(workers, kMostVictims); ++turn) {
      const std::size_t owner = (worker + turn) % workers;
      const Range own_tasks = slice(tasks, workers, owner);
      // A last single task is faster on its owner, which has it in cache.
      if (turn > 0 && taken[owner].value.load() + 1 >= own_tasks.size()) continue;
      for (std::size_t next = taken[owner].value++; next < own_tasks.size();
           next = taken[owner].value++) {
        failure.guard(own_tasks.begin + next, [&] { body(own_tasks.begin + next, worker); });
      }
    }
  });
  failure.rethrow();
}

void Team::for_ranges(std::size_t count, FunctionRef<void(Range)> body, std::size_t grain) const {
  const std::size_t parts = parts_for(count, grain);
  for_parts(parts, [&](std::size_t part) { body(slice(count, parts, part)); });
}

}  // namespace lgrass::detail
