#pragma once

#include <semaphore.h>

#include <atomic>

namespace lgrass::detail {

/// Where one thread sleeps until another has news for it. Unlike a condition variable's, the waker
/// takes no lock, which a sleeper without a core could be holding.
class Sleeper {
 public:
  Sleeper() { sem_init(&bell_, 0, 0); }
  ~Sleeper() { sem_destroy(&bell_); }
  Sleeper(const Sleeper&) = delete;
  Sleeper& operator=(const Sleeper&) = delete;

  /// May return early. has_news() and the write that makes it true are sequentially consistent.
  template <class HasNews>
  void sleep_unless(const HasNews& has_news) {
    asleep_ = true;
    if (has_news() && asleep_.exchange(false)) return;
    while (sem_wait(&bell_) != 0) {  // A signal came.
    }
  }

  void wake() {
    if (asleep_ && asleep_.exchange(false)) sem_post(&bell_);
  }

 private:
  std::atomic<bool> asleep_{false};
  sem_t bell_{};
};

}  // namespace lgrass::detail
