#include "host/runtime/hooks.hpp"

#include <algorithm>
#include <utility>

#include "lgrass/error.hpp"

namespace lgrass {
namespace detail {
namespace {

constexpr std::chrono::milliseconds kPollInterval{50};

thread_local HookState* state = nullptr;

// A hook may call the library, which must not call it back.
template <class Hook, class... Arguments>
auto call(const Hook& hook, Arguments... arguments) {
  struct Pause {
    HookState* paused = std::exchange(state, nullptr);
    ~Pause() { state = paused; }
  } const pause;
  return hook(arguments...);
}

}  // namespace

bool may_be_stopped() { return state != nullptr && state->hooks->should_stop; }

void poll_hooks_now() {
  if (!may_be_stopped()) return;
  if (call(state->hooks->should_stop)) throw Interrupted();
  state->next_poll = std::chrono::steady_clock::now() + kPollInterval;
}

void report_progress(double share) {
  if (state == nullptr || !state->hooks->progress || !(share >= 0)) return;
  const double whole = state->from + std::min(share, 1.0) * (state->to - state->from);
  if (whole <= state->reported) return;
  state->reported = whole;
  call(state->hooks->progress, std::min(whole, 1.0));
}

void report_iteration(std::size_t iteration, double residual) {
  if (state != nullptr && state->hooks->iteration)
    call(state->hooks->iteration, iteration, residual);
}

ProgressPart::ProgressPart(double from, double to) {
  if (state == nullptr) return;
  report_progress(from);
  outer_from_ = state->from;
  outer_to_ = state->to;
  state->from = outer_from_ + from * (outer_to_ - outer_from_);
  state->to = outer_from_ + to * (outer_to_ - outer_from_);
}

ProgressPart::~ProgressPart() {
  if (state == nullptr) return;
  state->from = outer_from_;
  state->to = outer_to_;
}

}  // namespace detail

HookScope::HookScope(const Hooks& hooks) : outer_(detail::state) {
  state_.hooks = &hooks;
  if (hooks.should_stop || hooks.progress || hooks.iteration) detail::state = &state_;
}

HookScope::~HookScope() { detail::state = outer_; }

void HookScope::poll() {
  if (detail::may_be_stopped() && std::chrono::steady_clock::now() >= detail::state->next_poll)
    detail::poll_hooks_now();
}

}  // namespace lgrass
