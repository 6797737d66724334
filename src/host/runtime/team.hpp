// The threads of one call, and the parallel loops that run on them. One such loop is a step.
//
// A step with little work is cut into fewer parts, and one with a single part wakes no thread.
// Steps have no barriers inside, so their parts may also run one after another, and may throw.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "host/runtime/array.hpp"
#include "host/runtime/function_ref.hpp"
#include "host/runtime/simd.hpp"

namespace lgrass::detail {

struct Range {
  std::size_t begin;
  std::size_t end;
  std::size_t size() const { return end - begin; }
};

/// Part `part` of `count` items cut into `parts` nearly equal ranges.
inline Range slice(std::size_t count, std::size_t parts, std::size_t part) {
  return {count * part / parts, count * (part + 1) / parts};
}

using TaskBody = FunctionRef<void(std::size_t task, std::size_t worker)>;

/// Prevents false sharing of per-thread state.
template <class T>
struct alignas(128) Padded {
  T value;
};

/// While one lives, it runs this thread's parallel steps in place of the thread pool, and teams may
/// be as large as they are asked to be. The bench tool has one, which projects a run on more cores.
class StepRunner {
 public:
  StepRunner();
  virtual ~StepRunner();
  virtual void run(std::size_t tasks, std::size_t workers, TaskBody body) = 0;
};

class Offload;

class Team {
 public:
  /// The fewest items, of a few nanoseconds each, that are worth a thread.
  static constexpr std::size_t kGrain = 1024;

  /// At most `threads` (0: the default), and no more than can run here or than the work can use.
  static Team for_work(int threads, std::size_t work);
  static Team alone() { return Team(1); }
  /// Splits even the smallest step, so that tests reach the threaded paths on small graphs.
  static Team fine_grained(int threads) { return Team(threads, true); }
  Team with(Simd simd) const { return Team(size_, fine_grained_, simd, offload_); }
  /// With a GPU beside it, or null. That must outlive the team.
  Team with(Offload* offload) const { return Team(size_, fine_grained_, simd_, offload); }

  std::size_t size() const { return size_; }
  /// The instruction set that its kernels use.
  Simd simd() const { return simd_; }
  Offload* offload() const { return offload_; }

  /// A threshold on the size of a step, which a fine-grained team lowers.
  std::size_t grain(std::size_t items) const { return fine_grained_ ? 2 : items; }

  std::size_t parts_for(std::size_t count, std::size_t grain = kGrain) const {
    return std::clamp<std::size_t>(fine_grained_ ? count : count / grain, 1, size_);
  }

  /// How many tasks to cut uneven work into, so that threads that finish early find more.
  std::size_t tasks_for(std::size_t count, std::size_t grain = kGrain) const {
    if (size_ == 1) return 1;
    return std::clamp<std::size_t>(fine_grained_ ? count : count / grain, 1, 8 * size_);
  }

  /// Static scheduling: part p runs on thread p unless that is late, which keeps memory local.
  /// `parts` is at most size(). If parts throw, the first part's exception is rethrown.
  void for_parts(std::size_t parts, FunctionRef<void(std::size_t part)> body) const;

  /// Dynamic scheduling: tasks go in order to whichever worker is free. `worker` is below size().
  /// If tasks throw, no more are begun, and the first task's exception is rethrown.
  void for_tasks(std::size_t tasks, TaskBody body) const;

  /// The same, while the calling thread first does something that only it may do.
  void for_tasks_beside(FunctionRef<void()> own_work, std::size_t tasks, TaskBody body) const;

  /// Work stealing: each worker starts on its own fixed range of the tasks, so that successive
  /// steps find their data in its cache.
  void for_local_tasks(std::size_t tasks, TaskBody body) const;

  void for_ranges(std::size_t count, FunctionRef<void(Range)> body,
                  std::size_t grain = kGrain) const;

  template <class Body>
  void for_each(std::size_t count, const Body& body, std::size_t grain = kGrain) const {
    const auto loop = [&body](Range range) {
      for (std::size_t i = range.begin; i < range.end; ++i) body(i);
    };
    for_ranges(count, loop, grain);
  }

  /// body(range) for each part's range, in the order of the parts.
  template <class Body>
  auto map_ranges(std::size_t count, const Body& body, std::size_t grain = kGrain) const {
    std::vector<decltype(body(Range{}))> results(parts_for(count, grain));
    for_parts(results.size(),
              [&](std::size_t part) { results[part] = body(slice(count, results.size(), part)); });
    return results;
  }

  /// Calls emit(range, start) for each part, where `start` is the sum of count(range) over the
  /// parts before it. Returns the total.
  template <class Count, class Emit>
  std::size_t scan_ranges(std::size_t items, const Count& count, const Emit& emit) const {
    std::vector<std::size_t> ends = map_ranges(items, count);
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    for_parts(ends.size(), [&](std::size_t part) {
      emit(slice(items, ends.size(), part), part == 0 ? 0 : ends[part - 1]);
    });
    return ends.back();
  }

  template <class T>
  void fill(T* items, std::size_t count, T value) const {
    const auto fill_range = [&](Range range) {
      std::fill_n(items + range.begin, range.size(), value);
    };
    for_ranges(count, fill_range, 64 * kGrain);
  }

  template <class T>
  Array<T> filled(std::size_t size, T value) const {
    Array<T> items(size);
    fill(items.data(), size, value);
    return items;
  }

  template <class T>
  void copy(const T* from, std::size_t count, T* to) const {
    const auto copy_range = [&](Range range) {
      std::copy_n(from + range.begin, range.size(), to + range.begin);
    };
    for_ranges(count, copy_range, 16 * kGrain);
  }

 private:
  explicit Team(std::size_t size, bool is_fine_grained = false, Simd simd = best_simd(),
                Offload* offload = nullptr)
      : size_(size), fine_grained_(is_fine_grained), simd_(simd), offload_(offload) {}

  std::size_t size_;
  bool fine_grained_;
  Simd simd_;
  Offload* offload_;
};

}  // namespace lgrass::detail
