// Optional: for programs that use Eigen. No other header includes it.
#pragma once

#include <Eigen/SparseCore>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/solve.hpp"

namespace lgrass {

/// A square adjacency, Laplacian or SDD matrix, whole or one triangle.
template <class Derived>
Graph graph_from_eigen(const Eigen::SparseMatrixBase<Derived>& matrix,
                       const GraphOptions& options = {}) {
  if (matrix.rows() != matrix.cols()) {
    throw InputError("the matrix is " + std::to_string(matrix.rows()) + " x " +
                     std::to_string(matrix.cols()) + ", and a graph needs a square one");
  }
  constexpr int kOrder = Derived::IsRowMajor ? Eigen::RowMajor : Eigen::ColMajor;
  using Plain = Eigen::SparseMatrix<double, kOrder, typename Derived::StorageIndex>;
  // A compressed matrix of doubles is not copied.
  const Eigen::Ref<const Plain, Eigen::StandardCompressedFormat> plain(
      matrix.derived().template cast<double>());
  GraphOptions oriented = options;
  oriented.by_columns = !Derived::IsRowMajor;
  return Graph::from_csr(static_cast<std::size_t>(plain.rows()), plain.outerIndexPtr(),
                         plain.innerIndexPtr(), plain.valuePtr(), oriented);
}

/// The adjacency matrix of some of a graph's edges, such as Result::kept_edges().
inline Eigen::SparseMatrix<double> to_eigen(const Graph& graph, const std::vector<EdgeId>& edges) {
  std::vector<Eigen::Triplet<double>> entries;
  for (const EdgeId id : edges) {
    const Edge edge = graph.edge(id);
    entries.emplace_back(edge.u, edge.v, edge.weight);
    entries.emplace_back(edge.v, edge.u, edge.weight);
  }
  const auto nodes = static_cast<Eigen::Index>(graph.node_count());
  Eigen::SparseMatrix<double> matrix(nodes, nodes);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// The third argument of Eigen::ConjugateGradient. compute() throws as Preconditioner does.
class EigenPreconditioner {
 public:
  /// Read by compute().
  SolveOptions options;

  template <class Matrix>
  EigenPreconditioner& compute(const Matrix& matrix) {
    inner_.emplace(graph_from_eigen(matrix), options);
    return *this;
  }

  template <class Matrix>
  EigenPreconditioner& analyzePattern(const Matrix& /*matrix*/) {
    return *this;
  }

  template <class Matrix>
  EigenPreconditioner& factorize(const Matrix& matrix) {
    return compute(matrix);
  }

  template <class Vector>
  Eigen::VectorXd solve(const Eigen::MatrixBase<Vector>& residual) const {
    if (!inner_) throw OptionError("the preconditioner has no matrix: call compute() first");
    Eigen::VectorXd z = residual;
    const Span<double> values(z.data(), static_cast<std::size_t>(z.size()));
    inner_->apply(values, values);
    return z;
  }

  /// What compute() took the matrix for, such as one triangle of a symmetric one.
  std::vector<std::string> notes() const {
    return inner_ ? inner_->info().notes : std::vector<std::string>();
  }

  static Eigen::ComputationInfo info() { return Eigen::Success; }

 private:
  std::optional<Preconditioner> inner_;
};

}  // namespace lgrass
