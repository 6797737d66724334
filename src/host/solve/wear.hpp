// Decides when aggregates that were chosen for earlier values have cost more in iterations than new
// ones would in set-up. It counts iterations and not time, so that a run can be repeated.
#pragma once

#include <cstddef>

namespace lgrass::detail {

struct Effort {
  double iterations = 0;
  /// By which the residuals fell.
  double digits = 0;

  Effort& operator+=(const Effort& other) {
    iterations += other.iterations;
    digits += other.digits;
    return *this;
  }
};

class Wear {
 public:
  /// Records solves with the current matrix.
  void add(const Effort& effort) {
    if (updates_ == 0) {
      fresh_ += effort;
    } else {
      lost_now_ += effort.iterations - iterations_per_digit() * effort.digits;
    }
  }

  /// For the next matrix, under the same aggregates.
  Wear after_update() const {
    Wear next = *this;
    ++next.updates_;
    next.lost_before_ += lost_now_;
    next.lost_now_ = 0;
    return next;
  }

  /// The current matrix alone has lost what a set-up costs.
  bool is_worn_for_this_matrix() const { return lost_now_ > kIterationsOfSetUp; }

  /// The current matrix has cost more than the average of all since the set-up, that included.
  bool is_worn_for_the_next() const {
    return lost_now_ * static_cast<double>(updates_) - lost_before_ > kIterationsOfSetUp;
  }

 private:
  /// Beyond what an update costs.
  static constexpr double kIterationsOfSetUp = 9;
  static constexpr double kUsualIterationsPerDigit = 2.5;

  double iterations_per_digit() const {
    return fresh_.digits >= 1 ? fresh_.iterations / fresh_.digits : kUsualIterationsPerDigit;
  }

  /// Of the matrix that the aggregates were chosen for.
  Effort fresh_;
  std::size_t updates_ = 0;
  /// Iterations beyond the fresh rate, with the current matrix and with those before it.
  double lost_now_ = 0;
  double lost_before_ = 0;
};

}  // namespace lgrass::detail
