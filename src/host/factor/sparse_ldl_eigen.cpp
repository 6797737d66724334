#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>

#include "host/factor/sparse_ldl.hpp"

namespace lgrass::detail {
namespace {

using Matrix = Eigen::SparseMatrix<double>;

// Walks each row's subtree of the elimination tree. Eigen does the same, but cannot stop early.
FactorCost predict(const Matrix& upper, double most_nonzeros) {
  const auto size = static_cast<std::size_t>(upper.cols());
  std::vector<int> parent(size, -1);
  std::vector<int> seen_by(size);
  std::vector<double> heights(size, 1);
  FactorCost cost{static_cast<double>(size), static_cast<double>(size)};
  for (int row = 0; row < upper.cols(); ++row) {
    seen_by[row] = row;
    for (Matrix::InnerIterator entry(upper, row); entry; ++entry) {
      for (int column = entry.index(); seen_by[column] != row; column = parent[column]) {
        if (parent[column] < 0) parent[column] = row;
        seen_by[column] = row;
        cost = {cost.nonzeros + 1, cost.flops + 2 * heights[column]++ + 1};
      }
    }
    if (cost.nonzeros > most_nonzeros) return {HUGE_VAL, HUGE_VAL};
  }
  return cost;
}

}  // namespace

std::optional<SparseLdl> factor_within(const UpperTriangle& matrix, const FactorCost& limit,
                                       FactorCost& predicted) {
  const auto size = static_cast<Eigen::Index>(matrix.size());
  const Matrix upper =
      Eigen::Map<const Matrix>(size, size, static_cast<Eigen::Index>(matrix.rows.size()),
                               matrix.starts.data(), matrix.rows.data(), matrix.values.data());
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(upper.selfadjointView<Eigen::Upper>(), order);
  const Eigen::PermutationMatrix<Eigen::Dynamic> place = order.inverse();
  Matrix ordered(size, size);
  ordered.selfadjointView<Eigen::Upper>() = upper.selfadjointView<Eigen::Upper>().twistedBy(place);
  predicted = predict(ordered, 4 * limit.nonzeros);
  if (!predicted.is_within(limit)) return std::nullopt;

  const Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>> factor(ordered);
  SparseLdl ldl;
  ldl.reserve(static_cast<std::size_t>(predicted.nonzeros));
  ldl.order.assign(order.indices().data(), order.indices().data() + size);
  if (factor.info() == Eigen::Success) {
    const Matrix& lower = factor.matrixL().nestedExpression();
    const Eigen::VectorXd pivots = factor.vectorD();
    for (Eigen::Index column = 0; column < size; ++column) {
      const int start = lower.outerIndexPtr()[column];
      ldl.add_column(pivots[column], lower.innerIndexPtr() + start, lower.valuePtr() + start,
                     static_cast<std::size_t>(lower.outerIndexPtr()[column + 1] - start));
    }
  }
  ldl.inverse_pivots.resize(matrix.size());
  return ldl;
}

}  // namespace lgrass::detail
