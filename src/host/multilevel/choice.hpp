// Decides whether the diagonal alone is a good enough preconditioner.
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

/// The diagonal suffices where every row is strongly dominant, and on expanders. A few iterations
/// of CG tell an expander from a graph that only looks like one locally.
QuickDiagonal quick_diagonal(const Team& team, const Laplacian& matrix,
                             const Components& components, HierarchyOptions options);

}  // namespace lgrass::detail
