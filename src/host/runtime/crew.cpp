#include "host/runtime/crew.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <strings.h>

#include <cstdlib>
#include <memory>
#include <system_error>
#include <thread>

#include "host/runtime/stopwatch.hpp"
#include "host/runtime/system/control_groups.hpp"
#include "host/runtime/system/sleeper.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/threads.hpp"

namespace lgrass::detail {
namespace {

using Body = FunctionRef<void(std::size_t part)>;

struct Patience {
  double spinning_ms;
  /// Until then it looks on, but leaves its core to anybody who wants it.
  double yielding_ms;
};
// A helper that clung to a shared core would use up its turn, and lose the core amid a part.
constexpr Patience kOfHelper{0.02, 3};
constexpr Patience kOfCaller{1, 1};

// How many of the next seats a helper looks at, once its own part is done.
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

template <class HasNews>
void wait_until(const HasNews& has_news, Patience patience, Sleeper& sleeper) {
  constexpr int kLooksPerClock = 16;
  if (has_news()) return;
  Stopwatch watch;
  for (double ms = 0; ms < patience.yielding_ms && !waits_passively(); ms += watch.lap()) {
    if (ms > patience.spinning_ms) sched_yield();
    for (int look = 0; look < kLooksPerClock; ++look, relax()) {
      if (has_news()) return;
    }
  }
  while (!has_news()) sleeper.sleep_unless(has_news);
}

thread_local bool is_in_step = false;

class Crew {
 public:
  explicit Crew(std::size_t threads) : seats_(threads) {
    try {
      opener_ = std::thread([this] { open_region(); });
    } catch (const std::system_error&) {
      return;  // Nobody comes, so the caller takes every part back.
    }
  }

  ~Crew() {
    for (Seat& seat : seats_) {
      seat.state = State::dismissed;
      seat.sleeper.wake();
    }
    if (opener_.joinable()) opener_.join();
  }

  std::size_t size() const { return seats_.size(); }

  void run(std::size_t parts, Body body) {
    for (std::size_t part = 1; part < parts; ++part) {
      seats_[part].body = &body;
      seats_[part].state = State::offered;
      seats_[part].sleeper.wake();
    }
    body(0);
    for (std::size_t part = parts - 1; part > 0; --part) {
      take_over(part);
    }
    for (std::size_t part = 1; part < parts; ++part) {
      wait_until([&] { return seats_[part].state == State::free; }, kOfCaller, caller_.value);
    }
  }

 private:
  enum class State { free, offered, begun, dismissed };

  struct alignas(128) Seat {
    std::atomic<State> state{State::free};
    const Body* body = nullptr;
    Sleeper sleeper;
  };

  // Where threads are bound, thread 0 has the caller's place, so it takes the caller's empty seat.
  void open_region() {
    const std::size_t first_seat = omp_get_proc_bind() == omp_proc_bind_false ? 1 : 0;
    omp_set_dynamic(0);
#pragma omp parallel num_threads(static_cast <int>(size() - first_seat))
    serve(first_seat + static_cast<std::size_t>(omp_get_thread_num()));
  }

  void serve(std::size_t own) {
    is_in_step = true;
    Seat& seat = seats_[own];
    const auto has_news = [&] {
      const State state = seat.state;
      return state == State::offered || state == State::dismissed;
    };
    while (seat.state != State::dismissed) {
      wait_until(has_news, own == 0 ? Patience{} : kOfHelper, seat.sleeper);
      if (!begin(own)) continue;
      (*seat.body)(own);
      // While this seat is taken the step goes on, so these offers cannot be the next step's.
      const std::size_t end = std::min(own + 1 + kNeighbours, size());
      for (std::size_t part = own + 1; part < end; ++part) take_over(part);
      seat.state = State::free;
      caller_.value.wake();
    }
  }

  bool begin(std::size_t part) {
    std::atomic<State>& state = seats_[part].state;
    State offered = State::offered;
    return state == offered && state.compare_exchange_strong(offered, State::begun);
  }

  void take_over(std::size_t part) {
    if (!begin(part)) return;
    (*seats_[part].body)(part);
    seats_[part].state = State::free;
  }

  Padded<Sleeper> caller_;
  std::vector<Seat> seats_;
  std::thread opener_;
};

thread_local std::unique_ptr<Crew> own_crew;

// A child has none of its parent's threads, so there are none to join.
void abandon_crew() { static_cast<void>(own_crew.release()); }

}  // namespace

std::size_t default_threads() {
  static const std::size_t most =
      std::getenv("OMP_NUM_THREADS") != nullptr ? SIZE_MAX : cpu_quota();
  return std::min(static_cast<std::size_t>(omp_get_max_threads()), most);
}

std::size_t allowed_threads() {
  if (is_in_step || omp_get_active_level() >= omp_get_max_active_levels()) return 1;
  return static_cast<std::size_t>(omp_get_thread_limit());
}

void run_on_crew(std::size_t threads, std::size_t parts, Body body) {
  if (allowed_threads() == 1) {
    for (std::size_t part = 0; part < parts; ++part) body(part);
    return;
  }
  if (!own_crew || own_crew->size() < threads) {
    [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, abandon_crew);
    own_crew.reset();
    own_crew = std::make_unique<Crew>(threads);
  }
  is_in_step = true;
  own_crew->run(parts, body);
  is_in_step = false;
}

}  // namespace lgrass::detail

void lgrass::release_threads() {
  detail::own_crew.reset();
#if !defined(__clang__) && __GNUC__ >= 9  // LLVM's OpenMP sees to a fork itself.
  omp_pause_resource_all(omp_pause_soft);
#endif
}
