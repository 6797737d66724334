// The plain passes over vectors. Each has 1 << shift lanes, unless it is said to be packed.
#pragma once

#include "device/runtime/gpu.hpp"
#include "device/solver/kernels/views.hpp"

namespace lgrass::detail {

template <class Real>
struct VectorPasses {
  /// A packed vector has `count` numbers for each node. Padding and idle lanes get 0.
  static void to_rows(Gpu& gpu, const RowMap& map, const Real* packed, unsigned count, Real* by_row,
                      unsigned shift);
  static void from_rows(Gpu& gpu, const RowMap& map, const Real* by_row, unsigned shift,
                        Real* packed, unsigned count);
};

/// Makes the indices of a smoothed level name rows in place of the host's lagged copy. Also writes
/// LevelPattern::coarse_index, unless that is null.
void adapt_indices(Gpu& gpu, const LevelPattern& level, std::size_t entries);

/// The diagonal's preconditioner, and a step of Jacobi's method from 0.
template <class Weight, class Real>
void scale_by_inverse(Gpu& gpu, const DeviceLevel<Weight>& level, const Real* b, Real* x,
                      unsigned shift);

}  // namespace lgrass::detail
