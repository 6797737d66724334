// Aggregation-based algebraic multigrid, or the diagonal alone. docs/solving.md has the method.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/linear/laplacian.hpp"
#include "lgrass/solve.hpp"

namespace lgrass::detail {

struct HierarchyOptions {
  bool is_diagonal = false;
  /// Without it, the cycle is in single precision wherever that is safe.
  bool needs_doubles = false;
  /// This multiple of the diagonal is added to a matrix that is not diagonally dominant. With 0,
  /// any negative excess is dropped instead.
  double shift = 0;
};

struct Hierarchy {
  /// The result does not refer to the matrix, and is the same on any number of threads.
  static Hierarchy of(const Team& team, const Laplacian& matrix,
                      const HierarchyOptions& options = {});

  std::unique_ptr<ApproximateInverse> cycle;
  /// Of each level, the finest first.
  std::vector<LevelSize> sizes;
  /// Estimates the condition number of the diagonally scaled matrix: the largest ratio of an
  /// aggregate's mass (the sum of its fine diagonals) to its coarse diagonal.
  double scaled_condition = 1;
  /// Some aggregates are stars, whose quality is not bounded, so they may hide a slow mode.
  bool has_stars = false;
  bool has_floats = false;
};

}  // namespace lgrass::detail
