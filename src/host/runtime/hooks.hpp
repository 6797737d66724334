// Calls the hooks of lgrass/hooks.hpp. Each parallel step polls them, so only a long serial loop
// needs to. On any thread but the caller's, these functions do nothing.
#pragma once

#include "lgrass/hooks.hpp"

namespace lgrass::detail {

inline void poll_hooks() { HookScope::poll(); }
/// Polls on one iteration of a loop in many.
inline void poll_hooks_at(std::size_t turn) {
  if (turn % (1 << 14) == 0) poll_hooks();
}
/// Polls at once. Call it before resuming a wait that a signal has interrupted.
void poll_hooks_now();
bool may_be_stopped();

/// While it lives, no hook is called on this thread.
class HookPause {
 public:
  HookPause();
  ~HookPause();
  HookPause(const HookPause&) = delete;
  HookPause& operator=(const HookPause&) = delete;

 private:
  HookState* paused_;
};

void report_progress(double share);
void report_iteration(std::size_t iteration, double residual);

/// While it lives, progress from 0 to 1 is mapped to this interval of the enclosing work.
class ProgressPart {
 public:
  ProgressPart(double from, double to);
  /// For the items from `done` to `done + next` of `count`.
  ProgressPart(std::size_t done, std::size_t next, std::size_t count)
      : ProgressPart(static_cast<double>(done) / static_cast<double>(count),
                     static_cast<double>(done + next) / static_cast<double>(count)) {}
  ~ProgressPart();
  ProgressPart(const ProgressPart&) = delete;
  ProgressPart& operator=(const ProgressPart&) = delete;

 private:
  double outer_from_ = 0;
  double outer_to_ = 1;
};

}  // namespace lgrass::detail
