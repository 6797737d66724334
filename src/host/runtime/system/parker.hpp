#pragma once

#include <semaphore.h>

#include <atomic>

namespace lgrass::detail {

/// Blocks one thread until another wakes it. Unlike with a condition variable, waking takes no
/// lock, which a preempted thread could be holding.
class Parker {
 public:
  Parker() { sem_init(&semaphore_, 0, 0); }
  ~Parker() { sem_destroy(&semaphore_); }
  Parker(const Parker&) = delete;
  Parker& operator=(const Parker&) = delete;

  /// May return early. is_ready() and the write that makes it true are sequentially consistent.
  template <class IsReady>
  void park_unless(const IsReady& is_ready) {
    is_parked_ = true;
    if (is_ready() && is_parked_.exchange(false)) return;
    while (sem_wait(&semaphore_) != 0) {  // A signal came.
    }
  }

  void unpark() {
    if (is_parked_ && is_parked_.exchange(false)) sem_post(&semaphore_);
  }

 private:
  std::atomic<bool> is_parked_{false};
  sem_t semaphore_{};
};

}  // namespace lgrass::detail
