// Watching a long call, and stopping it.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>

namespace lgrass {

/// Each may be empty. They run on the calling thread, and what they throw ends the call.
struct Hooks {
  /// Asked at the start, and then about every 50 ms. If it says yes, the call throws Interrupted.
  std::function<bool()> should_stop = {};
  /// The share of the work that is done, as an estimate that never falls. The refined and
  /// reweighted rules, solves and resistances report it.
  std::function<void(double share)> progress = {};
  /// After each iteration of a solve, with an estimate of |b - A x| / |b|. Of right-hand sides that
  /// are solved together, it is the largest.
  std::function<void(std::size_t iteration, double residual)> iteration = {};
};

namespace detail {
struct HookState {
  const Hooks* hooks = nullptr;
  std::chrono::steady_clock::time_point next_poll;
  /// The stretch of the whole that the current work stands for.
  double from = 0;
  double to = 1;
  double reported = -1;
};
}  // namespace detail

/// While it lives, the hooks apply to each call on this thread whose options have none, and so also
/// to calls that take no options. They must outlive it.
class HookScope {
 public:
  explicit HookScope(const Hooks& hooks);
  explicit HookScope(Hooks&&) = delete;
  ~HookScope();
  HookScope(const HookScope&) = delete;
  HookScope& operator=(const HookScope&) = delete;

  /// Asks should_stop if that is due. Without a scope it does nothing.
  static void poll();

 private:
  detail::HookState state_;
  detail::HookState* outer_;
};

}  // namespace lgrass
