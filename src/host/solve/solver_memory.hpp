// What a Solver carries from one call to the next.
#pragma once

#include <atomic>

#include "host/runtime/pages.hpp"

namespace lgrass::detail {

class SolverMemory {
 public:
  /// While it lives, this thread's arrays come from the pages that the last call freed. A call that
  /// overlaps another has a pool of its own, so nobody waits, and a forked child holds no lock.
  class Lease {
   public:
    explicit Lease(SolverMemory& memory)
        : claim_{memory.is_lent_.exchange(true) ? nullptr : &memory},
          scope_(claim_.memory != nullptr ? &memory.pool_ : nullptr) {}

   private:
    struct Claim {
      SolverMemory* memory;
      ~Claim() {
        if (memory != nullptr) memory->is_lent_ = false;
      }
    };

    Claim claim_;
    PoolScope scope_;
  };

  /// The place in the plan's list of the preconditioner that a call starts from.
  std::atomic<std::size_t> first_stage{0};

 private:
  std::atomic<bool> is_lent_{false};
  PagePool pool_;
};

}  // namespace lgrass::detail
