#include "host/runtime/hooks.hpp"

#include <algorithm>
#include <utility>

#include "lgrass/error.hpp"

namespace lgrass {
namespace detail {
namespace {

constexpr std::chrono::milliseconds kPollInterval{50};

thread_local HookState* active = nullptr;

// A hook may call the library, which must not call it back.
template <class Hook, class... Arguments>
auto call(const Hook& hook, Arguments... arguments) {
  const HookPause pause;
  return hook(arguments...);
}

}  // namespace

HookPause::HookPause() : paused_(std::exchange(active, nullptr)) {}
HookPause::~HookPause() { active = paused_; }

bool may_be_stopped() { return active != nullptr && active->hooks->should_stop; }

void poll_hooks_now() {
  if (!may_be_stopped()) return;
  if (call(active->hooks->should_stop)) throw Interrupted();
  active->next_poll = std::chrono::steady_clock::now() + kPollInterval;
}

void report_progress(double share) {
  if (active == nullptr || !active->hooks->progress || !(share >= 0)) return;
  const double whole = active->from + std::min(share, 1.0) * (active->to - active->from);
  if (whole <= active->reported) return;
  active->reported = whole;
  call(active->hooks->progress, std::min(whole, 1.0));
}

void report_iteration(std::size_t iteration, double residual) {
  if (active != nullptr && active->hooks->iteration)
    call(active->hooks->iteration, iteration, residual);
}

ProgressPart::ProgressPart(double from, double to) {
  if (active == nullptr) return;
  report_progress(from);
  outer_from_ = active->from;
  outer_to_ = active->to;
  active->from = outer_from_ + from * (outer_to_ - outer_from_);
  active->to = outer_from_ + to * (outer_to_ - outer_from_);
}

ProgressPart::~ProgressPart() {
  if (active == nullptr) return;
  active->from = outer_from_;
  active->to = outer_to_;
}

}  // namespace detail

HookScope::HookScope(const Hooks& hooks) : outer_(detail::active) {
  state_.hooks = &hooks;
  if (hooks.should_stop || hooks.progress || hooks.iteration) detail::active = &state_;
}

HookScope::~HookScope() { detail::active = outer_; }

void HookScope::poll() {
  if (detail::may_be_stopped() && std::chrono::steady_clock::now() >= detail::active->next_poll)
    detail::poll_hooks_now();
}

}  // namespace lgrass
