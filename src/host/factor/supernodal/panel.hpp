// Factors one dense panel, whose first rows are its diagonal block.
#pragma once

#include <vector>

#include "host/factor/dense/dense.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

enum class Pivots {
  /// Cholesky's method subtracts from the diagonal, which loses a light edge beside heavy ones. In
  /// a Laplacian a pivot is also the sum of its column, with the ground's entry, and those entries
  /// only ever grow (Grassmann, Taksar and Heyman). So every entry of the factor has nearly full
  /// precision, however wide the weights.
  by_sums,
  /// For a matrix that is not diagonally dominant.
  from_diagonal,
};

/// The rows of a block, times the pivots of its columns. The result is in `storage`.
DenseBlock times_pivots(const DenseBlock& block, const double* pivots,
                        std::vector<double>& storage);

/// Leaves L below the diagonal, and D in `pivots`. A pivot of 0 leaves its column as it is.
void factor_panel(const Team& team, const DenseBlock& panel, Pivots kind, double* pivots,
                  std::vector<double>& scratch);

}  // namespace lgrass::detail
