// The library's side of lgrass/hooks.hpp. Each step of a team polls, so only a long loop on one
// thread needs to. Off the calling thread, all of this does nothing.
#pragma once

#include "lgrass/hooks.hpp"

namespace lgrass::detail {

inline void poll_hooks() { HookScope::poll(); }
/// For a loop's counter.
inline void poll_hooks_at(std::size_t turn) {
  if (turn % (1 << 14) == 0) poll_hooks();
}
/// Before a wait that a signal has cut short goes on.
void poll_hooks_now();
bool may_be_stopped();

void report_progress(double share);
void report_iteration(std::size_t iteration, double residual);

/// While it lives, shares from 0 to 1 stand for this stretch of the work around it.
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
