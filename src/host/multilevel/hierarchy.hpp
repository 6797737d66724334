// A preconditioner made of ever smaller graphs, or of the diagonal alone. docs/solving.md has the
// method.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/linear/laplacian.hpp"
#include "host/runtime/simd.hpp"
#include "lgrass/solve.hpp"

namespace lgrass::detail {

struct HierarchyOptions {
  bool is_diagonal = false;
  /// Otherwise floats are used where they will do.
  bool needs_doubles = false;
  /// For a matrix that is not diagonally dominant: the share of its diagonal that is added to it.
  /// Any other has its rows' shortfalls left out.
  double shift = 0;
  Simd simd = best_simd();
};

struct Hierarchy {
  /// The result does not refer to the matrix, and is the same on any number of threads.
  static Hierarchy of(const Team& team, const Laplacian& matrix,
                      const HierarchyOptions& options = {});

  std::unique_ptr<Approximation> cycle;
  /// From the matrix's own.
  std::vector<LevelSize> sizes;
  /// The most that any group's mass is times its diagonal: about the condition number of the
  /// diagonally scaled matrix.
  double softness = 1;
  /// Some groups were made with no bound on their quality, and may hide a slow mode.
  bool has_stars = false;
  bool has_floats = false;
};

}  // namespace lgrass::detail
