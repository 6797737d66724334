// Decides whether the diagonal alone is a good enough preconditioner.
#pragma once

#include "host/linear/probe.hpp"
#include "host/multilevel/hierarchy.hpp"

namespace lgrass::detail {

/// The cost of solving `together` right-hand sides in blocks, counted in single solves.
inline std::size_t single_solves_worth(std::size_t together) {
  return std::max(std::min<std::size_t>(together, 3), together * 9 / 20);
}

/// A model in nanoseconds on two cores, like FactorCost's, for a matrix with so many nodes and
/// edges.
struct IterationCost {
  IterationCost(std::size_t nodes, std::size_t edges, double tolerance)
      : entries(static_cast<double>(nodes + 2 * edges)), digits(-std::log10(tolerance)) {}

  double hierarchy(double solves) const {
    return entries * (27 + solves * 2.5 * (1 + 2.3 * digits));
  }
  /// Without the set-up, which has to come first.
  double diagonal(double solves, double least_eigenvalue) const {
    return entries * solves * (1 + 1.4 * digits / std::sqrt(least_eigenvalue));
  }

  double entries;
  double digits;
};

struct QuickDiagonal {
  /// Its cycle is null where a hierarchy of graphs would be faster.
  Hierarchy hierarchy;
  /// About the least eigenvalue of the diagonally scaled matrix.
  double least_eigenvalue = 0;
};

/// The diagonal suffices where every row is strongly dominant, and on expanders. A few iterations
/// of CG tell an expander from a graph that only looks like one locally.
QuickDiagonal quick_diagonal(const Team& team, const Laplacian& matrix,
                             const Components& components, HierarchyOptions options,
                             Passenger* passenger = nullptr);

}  // namespace lgrass::detail
