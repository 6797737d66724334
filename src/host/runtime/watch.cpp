#include "host/runtime/watch.hpp"

#include <algorithm>
#include <utility>

#include "lgrass/error.hpp"

namespace lgrass {
namespace detail {
namespace {

constexpr std::chrono::milliseconds kBetweenPolls{50};

thread_local WatchState* watch = nullptr;

// A hook may call the library, which must not call it back.
template <class Hook, class... Arguments>
auto call(const Hook& hook, Arguments... arguments) {
  struct Pause {
    WatchState* paused = std::exchange(watch, nullptr);
    ~Pause() { watch = paused; }
  } const pause;
  return hook(arguments...);
}

}  // namespace

bool may_be_stopped() { return watch != nullptr && watch->hooks->should_stop; }

void poll_hooks_now() {
  if (!may_be_stopped()) return;
  if (call(watch->hooks->should_stop)) throw Interrupted();
  watch->next_poll = std::chrono::steady_clock::now() + kBetweenPolls;
}

void report_progress(double share) {
  if (watch == nullptr || !watch->hooks->progress || !(share >= 0)) return;
  const double whole = watch->from + std::min(share, 1.0) * (watch->to - watch->from);
  if (whole <= watch->reported) return;
  watch->reported = whole;
  call(watch->hooks->progress, std::min(whole, 1.0));
}

void report_iteration(std::size_t iteration, double residual) {
  if (watch != nullptr && watch->hooks->iteration)
    call(watch->hooks->iteration, iteration, residual);
}

ProgressPart::ProgressPart(double from, double to) {
  if (watch == nullptr) return;
  report_progress(from);
  outer_from_ = watch->from;
  outer_to_ = watch->to;
  watch->from = outer_from_ + from * (outer_to_ - outer_from_);
  watch->to = outer_from_ + to * (outer_to_ - outer_from_);
}

ProgressPart::~ProgressPart() {
  if (watch == nullptr) return;
  watch->from = outer_from_;
  watch->to = outer_to_;
}

}  // namespace detail

HookScope::HookScope(const Hooks& hooks) : outer_(detail::watch) {
  state_.hooks = &hooks;
  if (hooks.should_stop || hooks.progress || hooks.iteration) detail::watch = &state_;
}

HookScope::~HookScope() { detail::watch = outer_; }

void HookScope::poll() {
  if (detail::may_be_stopped() && std::chrono::steady_clock::now() >= detail::watch->next_poll)
    detail::poll_hooks_now();
}

}  // namespace lgrass
