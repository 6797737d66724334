// A preconditioner, what it can vouch for, and what to try if it fails.
#pragma once

#include <functional>
#include <mutex>

#include "host/linear/krylov_space.hpp"
#include "host/runtime/watch.hpp"
#include "lgrass/solve.hpp"

namespace lgrass::detail {

class Approach {
 public:
  using Maker = std::function<std::unique_ptr<Approach>()>;

  std::unique_ptr<const Approximation> approximation;
  PreconditionerInfo info;
  /// The error may be about this many times the preconditioned residual.
  double understatement = 1;
  /// Each solve raises that to what its own coefficients show.
  bool is_measured = false;
  /// The next approach estimates the error, since this one cannot be trusted to.
  bool is_judged_by_next = false;
  /// Only a small correction vouches for x.
  bool needs_confirmation = false;
  /// After so many iterations, the next approach takes over.
  std::size_t patience = ~std::size_t{0};
  /// May be empty.
  Maker make_next;

  /// Before any coefficient is known.
  double assumed_understatement() const { return std::max(understatement, is_measured ? 10.0 : 1); }

  /// Made when it is first needed, by one of the threads that share this.
  const Approach& next() const {
    const std::lock_guard<std::mutex> lock(next_mutex_);
    const ProgressPart unreported(0, 0);
    if (!next_) next_ = make_next();
    return *next_;
  }

 private:
  mutable std::mutex next_mutex_;
  mutable std::unique_ptr<const Approach> next_;
};

}  // namespace lgrass::detail
