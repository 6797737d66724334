// What a factor costs. The times are a model in nanoseconds, fitted on two cores. It ignores the
// threads at hand, since a choice that followed them would change the bits of a result.
#pragma once

namespace lgrass::detail {

struct FactorCost {
  double nonzeros = 0;
  double flops = 0;

  bool is_within(const FactorCost& limit) const {
    return nonzeros <= limit.nonzeros && flops <= limit.flops;
  }

  /// To factor once the order is known, and then to solve so many times.
  double nanoseconds(double solves) const { return 0.022 * flops + (6 + 0.8 * solves) * nonzeros; }
};

}  // namespace lgrass::detail
