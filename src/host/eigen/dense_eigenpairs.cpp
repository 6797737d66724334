#include "host/eigen/dense_eigenpairs.hpp"

#include <Eigen/Eigenvalues>

namespace lgrass::detail {
namespace {

// inv(sqrt(M)) L inv(sqrt(M)), over its largest diagonal, so that no eigenvalue is above 2.
Eigen::MatrixXd scaled_matrix(const Pencil& pencil) {
  const Laplacian& laplacian = pencil.laplacian;
  const auto size = static_cast<Eigen::Index>(pencil.size());
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index row = 0; row < size; ++row) {
    matrix(row, row) = laplacian.volumes[row] / pencil.mass[row];
    for (std::size_t arc = laplacian.offsets[row]; arc < laplacian.offsets[row + 1]; ++arc) {
      const NodeId other = laplacian.neighbours[arc];
      matrix(other, row) =
          -laplacian.weights[arc] / std::sqrt(pencil.mass[row]) / std::sqrt(pencil.mass[other]);
    }
  }
  return matrix / matrix.diagonal().maxCoeff();
}

}  // namespace

Eigenpairs dense_eigenpairs(const Pencil& pencil, const Columns& null_vectors, std::size_t count) {
  constexpr double kAboveAll = 3;
  // Below this, the dense solver's absolute error mixes eigenvectors.
  constexpr double kTiny = 1e-7;
  constexpr int kRefinements = 2;
  const auto size = static_cast<Eigen::Index>(pencil.size());
  Eigen::MatrixXd matrix = scaled_matrix(pencil);
  for (const Lanes* block : null_vectors) {
    const Eigen::MatrixXd scaled =
        Eigen::MatrixXd::NullaryExpr(size, kMostLanes, [&](Eigen::Index row, Eigen::Index k) {
          return std::sqrt(pencil.mass[row]) * block[row][k];
        });
    matrix.noalias() += kAboveAll * scaled * scaled.transpose();
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  matrix.resize(0, 0);

  const auto tiny = static_cast<std::size_t>((solver.eigenvalues().array() < kTiny).count());
  const auto take = [&](Range columns, Eigenpairs& pairs) {
    for (std::size_t column = columns.begin; column < columns.end; ++column) {
      if (column % kMostLanes == 0)
        pairs.blocks.push_back(pencil.team.filled(pencil.size(), Lanes{}));
      for (Eigen::Index row = 0; row < size; ++row) {
        pairs.blocks.back()[row][column % kMostLanes] =
            solver.eigenvectors()(row, static_cast<Eigen::Index>(column)) /
            std::sqrt(pencil.mass[row]);
      }
      pairs.values.emplace_back(0);
    }
  };
  // The tiny pairs are told apart within their own span, by energies that are summed edge by edge.
  Eigenpairs pairs;
  take({0, tiny}, pairs);
  for (int round = 0; round < kRefinements && tiny > 0; ++round)
    keep_least(pencil, round + 1 < kRefinements ? tiny : std::min(tiny, count), pairs);
  take({tiny, count}, pairs);
  const Tall work(pencil.size());
  for (std::size_t first = 0; first < count; first += kMostLanes) {
    const Eigen::MatrixXd energies =
        pencil.energies({pairs.blocks[first / kMostLanes].data()}, work.data());
    for (std::size_t k = first; k < std::min(first + kMostLanes, count); ++k) {
      // Rounding must not undo the order of equal values.
      pairs.values[k] = std::max(energies.diagonal()[static_cast<Eigen::Index>(k - first)],
                                 k > 0 ? *pairs.values[k - 1] : 0);
    }
  }
  return pairs;
}

}  // namespace lgrass::detail
