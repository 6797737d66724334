#include "host/eigen/jacobi.hpp"

#include <Eigen/Jacobi>
#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {

SmallEigenpairs jacobi_eigenpairs(Eigen::MatrixXd matrix) {
  constexpr double kNegligible = 1e-14;
  constexpr int kMostSweeps = 30;
  const Eigen::Index size = matrix.rows();
  Eigen::MatrixXd turned = Eigen::MatrixXd::Identity(size, size);
  bool has_turned = true;
  for (int sweep = 0; sweep < kMostSweeps && std::exchange(has_turned, false); ++sweep) {
    for (Eigen::Index q = 1; q < size; ++q) {
      poll_hooks();
      for (Eigen::Index p = 0; p < q; ++p) {
        const double scale = std::sqrt(std::abs(matrix(p, p))) * std::sqrt(std::abs(matrix(q, q)));
        Eigen::JacobiRotation<double> rotation;
        if (!(std::abs(matrix(p, q)) > kNegligible * scale) || !rotation.makeJacobi(matrix, p, q))
          continue;
        matrix.applyOnTheLeft(p, q, rotation.adjoint());
        matrix.applyOnTheRight(p, q, rotation);
        matrix(p, q) = matrix(q, p) = 0;
        turned.applyOnTheRight(p, q, rotation);
        has_turned = true;
      }
    }
  }
  std::vector<Eigen::Index> order(static_cast<std::size_t>(size));
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Eigen::Index a, Eigen::Index b) { return matrix(a, a) < matrix(b, b); });
  SmallEigenpairs pairs{Eigen::VectorXd(size), Eigen::MatrixXd(size, size)};
  for (Eigen::Index k = 0; k < size; ++k) {
    pairs.values[k] = std::max(matrix(order[k], order[k]), 0.0);
    pairs.vectors.col(k) = turned.col(order[k]);
  }
  return pairs;
}

}  // namespace lgrass::detail
