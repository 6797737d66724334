// Where the diagonal alone will do.
#pragma once

#include "host/linear/components.hpp"
#include "host/multilevel/hierarchy.hpp"

namespace lgrass::detail {

struct QuickDiagonal {
  /// Its cycle is null where a hierarchy of graphs would be faster.
  Hierarchy hierarchy;
  /// About the least eigenvalue of the diagonally scaled matrix.
  double least_eigenvalue = 0;
};

/// That is where every row has a good excess, and on expanders. A few iterations tell those from
/// graphs that only look like one from near by.
QuickDiagonal quick_diagonal(const Team& team, const Laplacian& matrix,
                             const Components& components, HierarchyOptions options);

}  // namespace lgrass::detail
