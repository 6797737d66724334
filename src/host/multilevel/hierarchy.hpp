// Aggregation-based algebraic multigrid, or the diagonal alone.
// docs/solver-methods.md has the method.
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

/// What a hierarchy has chosen for one matrix: its aggregates, its colours and its slices.
struct Aggregation;

struct Hierarchy {
  /// The result does not refer to the matrix, and is the same on any number of threads. It runs
  /// on the team's GPU where that is demanded or pays.
  static Hierarchy of(const Team& team, const Laplacian& matrix,
                      const HierarchyOptions& options = {});

  /// For a dominant matrix with the pattern that the aggregation was chosen for. Its cycle is null
  /// if the values have changed too much for that.
  static Hierarchy with_new_values(const Team& team, const Laplacian& matrix,
                                   const std::shared_ptr<const Aggregation>& aggregation);

  std::unique_ptr<ApproximateInverse> cycle;
  /// Of each level, the finest first.
  std::vector<LevelSize> sizes;
  /// Estimates the condition number of the diagonally scaled matrix: the largest ratio of an
  /// aggregate's mass (the sum of its fine diagonals) to its coarse diagonal.
  double scaled_condition = 1;
  /// Some aggregates are stars, whose quality is not bounded, so they may hide a slow mode.
  bool has_stars = false;
  bool has_floats = false;
  std::shared_ptr<const Aggregation> aggregation;
  /// With new values: how many times worse an aggregate may be than when it was chosen.
  std::optional<double> drift;
};

}  // namespace lgrass::detail
