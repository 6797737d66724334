#include "host/runtime/crew.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <strings.h>

#include <cstdlib>
#include <memory>
#include <thread>

#include "host/runtime/stopwatch.hpp"
#include "host/runtime/system/control_groups.hpp"
#include "host/runtime/system/sleeper.hpp"
#include "host/runtime/system/thread_room.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/error.hpp"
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

// Set from a crew's trial of the limits until its threads exist, so that no two crews count on the
// same room. It is no mutex, since another thread clears it, and so does a child of fork().
std::atomic<bool> is_crew_starting{false};

class Crew {
 public:
  explicit Crew(std::size_t threads)
      : wanted_(threads), first_seat_(omp_get_proc_bind() == omp_proc_bind_false ? 1 : 0) {
    while (is_crew_starting.exchange(true)) sched_yield();
    try {
      // The opener of a region of one is the only new thread, and its failure can be caught.
      const std::size_t region = threads - first_seat_;
      const std::size_t room = region == 1 ? 1 : room_for_threads(region);
      if (first_seat_ + room > 1) {
        seats_ = std::vector<Seat>(first_seat_ + room);
        opener_ = std::thread([this] { open_region(); });
      }
    } catch (const std::exception&) {
      seats_.clear();
    }
    if (!opener_.joinable()) is_crew_starting = false;
  }

  ~Crew() {
    for (Seat& seat : seats_) {
      seat.state = State::dismissed;
      seat.sleeper.wake();
    }
    if (opener_.joinable()) opener_.join();
  }

  std::size_t wanted() const { return wanted_; }
  /// With the caller.
  std::size_t size() const { return std::max<std::size_t>(seats_.size(), 1); }
  /// In a child of fork(), which has none of the threads.
  void orphan() { is_orphaned_ = true; }

  void run(std::size_t all_parts, Body body) {
    const std::size_t parts = std::min(all_parts, size());
    for (std::size_t part = 1; part < parts; ++part) {
      seats_[part].body = &body;
      seats_[part].state = State::offered;
      seats_[part].sleeper.wake();
    }
    body(0);
    if (is_orphaned_) {
      throw Error("a hook forked the process during this call, and only the parent can finish it");
    }
    for (std::size_t part = parts; part < all_parts; ++part) body(part);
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

  void open_region() {
    omp_set_dynamic(0);
#pragma omp parallel num_threads(static_cast <int>(size() - first_seat_))
    {
      if (omp_get_thread_num() == 0) is_crew_starting = false;
      serve(first_seat_ + static_cast<std::size_t>(omp_get_thread_num()));
    }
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
      end_part(own);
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
    end_part(part);
  }

  // A hook that calls exit() dismisses the crew during a step, and that must not be overwritten.
  void end_part(std::size_t part) {
    State begun = State::begun;
    seats_[part].state.compare_exchange_strong(begun, State::free);
  }

  Padded<Sleeper> caller_;
  std::size_t wanted_;
  /// Where threads are bound, thread 0 has the caller's place, so it takes the caller's empty seat.
  std::size_t first_seat_;
  bool is_orphaned_ = false;
  std::vector<Seat> seats_;
  std::thread opener_;
};

thread_local std::unique_ptr<Crew> own_crew;

// A child has none of its parent's threads, so there are none to join.
void abandon_crew() {
  is_crew_starting = false;
  if (Crew* const crew = own_crew.release()) crew->orphan();
}

bool may_use_crew() { return !is_in_step && omp_get_active_level() < omp_get_max_active_levels(); }

Crew& crew_of(std::size_t threads) {
  if (!own_crew || own_crew->wanted() < threads) {
    [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, abandon_crew);
    own_crew.reset();
    own_crew = std::make_unique<Crew>(threads);
  }
  return *own_crew;
}

}  // namespace

std::size_t default_threads() {
  static const std::size_t most =
      std::getenv("OMP_NUM_THREADS") != nullptr ? SIZE_MAX : cpu_quota();
  return std::min(static_cast<std::size_t>(omp_get_max_threads()), most);
}

std::size_t start_crew(std::size_t threads) {
  threads = std::min(threads, static_cast<std::size_t>(omp_get_thread_limit()));
  return threads > 1 && may_use_crew() ? std::min(threads, crew_of(threads).size()) : 1;
}

void run_on_crew(std::size_t threads, std::size_t parts, Body body) {
  if (start_crew(threads) == 1) {
    for (std::size_t part = 0; part < parts; ++part) body(part);
    return;
  }
  struct Step {
    Step() { is_in_step = true; }
    ~Step() { is_in_step = false; }
  } const step;
  own_crew->run(parts, body);
}

}  // namespace lgrass::detail

void lgrass::release_threads() {
  if (detail::is_in_step) return;  // A hook has called this, and the threads are at work.
  detail::own_crew.reset();
#if !defined(__clang__) && __GNUC__ >= 9  // LLVM's OpenMP sees to a fork itself.
  omp_pause_resource_all(omp_pause_soft);
#endif
}
