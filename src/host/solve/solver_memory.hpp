// What a Solver carries from one call to the next.
#pragma once

#include <atomic>
#include <memory>

#include "host/runtime/pages.hpp"
#include "host/solve/wear.hpp"

namespace lgrass::detail {

class SolverMemory {
  struct Pool {
    std::atomic<bool> is_lent{false};
    PagePool pages;
  };

 public:
  /// While it lives, this thread's arrays come from the pages that the last call freed. A call that
  /// overlaps another has a pool of its own, so nobody waits, and a forked child holds no lock.
  class Lease {
   public:
    explicit Lease(SolverMemory& memory)
        : memory_(memory),
          claim_{memory.pool_->is_lent.exchange(true) ? nullptr : memory.pool_.get()},
          scope_(claim_.pool != nullptr ? &claim_.pool->pages : nullptr) {}

    /// Null for a call that overlaps another, which therefore goes uncounted.
    Wear* wear() const { return claim_.pool != nullptr ? &memory_.wear_ : nullptr; }

   private:
    struct Claim {
      Pool* pool;
      ~Claim() {
        if (pool != nullptr) pool->is_lent = false;
      }
    };

    SolverMemory& memory_;
    Claim claim_;
    PoolScope scope_;
  };

  SolverMemory() = default;
  /// For an updated solver, which shares the pages of the earlier one.
  SolverMemory(const SolverMemory& earlier, const Wear& wear) : pool_(earlier.pool_), wear_(wear) {}

  /// The place in the plan's list of the preconditioner that a call starts from.
  std::atomic<std::size_t> first_stage{0};

 private:
  std::shared_ptr<Pool> pool_ = std::make_shared<Pool>();
  Wear wear_;
};

}  // namespace lgrass::detail
