// A hierarchy for new values on the same pattern. It keeps the aggregates, the colours and the
// slices of a reference, and sums each level from the one above in their stored form.
//
// The aggregates were chosen for the reference's weights. One whose own edges have become light
// beside its diagonals can hide a slow mode from the cycle, and so from the estimate of the error.
// The drift bounds how many times worse than in the reference any aggregate has become.
#pragma once

#include "host/multilevel/levels/galerkin_map.hpp"

namespace lgrass::detail {

template <class Weight>
struct RevaluedLevels {
  Levels<Weight> levels;
  /// As Hierarchy::scaled_condition.
  double scaled_condition = 1;
  double drift = 1;
};

/// The matrix is dominant, and has the reference's pattern.
template <class Weight>
RevaluedLevels<Weight> with_new_values(const Team& team, const Levels<Weight>& reference,
                                       const GalerkinMap& map, const Laplacian& matrix,
                                       double sqrt_scale);

}  // namespace lgrass::detail
