#pragma once

#include <Eigen/Core>

namespace lgrass::detail {

struct SmallEigenpairs {
  /// Ascending.
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
};

/// Jacobi's method for a positive semidefinite matrix. It judges each entry by its own two
/// diagonals, so that a tiny eigenvalue keeps its digits beside large ones (Demmel and Veselic).
/// The QR algorithm does not.
SmallEigenpairs jacobi_eigenpairs(Eigen::MatrixXd matrix);

}  // namespace lgrass::detail
