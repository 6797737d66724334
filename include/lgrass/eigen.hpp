// Optional: for programs that use Eigen. No other header includes it.
#pragma once

#include <Eigen/SparseCore>
#include <optional>
#include <string>
#include <type_traits>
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
  // A whole, compressed matrix of doubles is not copied. A block's offsets need not start at 0.
  Plain copy;
  const Plain* plain = &copy;
  if constexpr (std::is_same_v<Derived, Plain>) {
    if (matrix.derived().isCompressed()) plain = &matrix.derived();
  }
  if (plain == &copy) {
    copy = matrix.derived().template cast<double>();
    copy.makeCompressed();
  }
  GraphOptions oriented = options;
  oriented.by_columns = !Derived::IsRowMajor;
  return Graph::from_csr(static_cast<std::size_t>(plain->rows()), plain->outerIndexPtr(),
                         plain->innerIndexPtr(), plain->valuePtr(), oriented);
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

namespace detail {

template <class Scalar, class Sides>
Eigen::Matrix<Scalar, Eigen::Dynamic, Sides::ColsAtCompileTime> applied_to(
    const Preconditioner& preconditioner, const Eigen::MatrixBase<Sides>& residuals) {
  Eigen::Matrix<double, Eigen::Dynamic, Sides::ColsAtCompileTime> z =
      residuals.template cast<double>();
  for (Eigen::Index column = 0; column < z.cols(); ++column) {
    const Span<double> values(z.col(column).data(), static_cast<std::size_t>(z.rows()));
    preconditioner.apply(values, values);
  }
  return z.template cast<Scalar>();
}

}  // namespace detail

/// The third argument of Eigen::ConjugateGradient, for float or double. As with Eigen's own, a
/// matrix that cannot be used throws nothing, and shows in info().
template <class ScalarType = double>
class LaplacianPreconditioner {
 public:
  using Scalar = ScalarType;
  using RealScalar = Scalar;
  using StorageIndex = int;
  enum { ColsAtCompileTime = Eigen::Dynamic, MaxColsAtCompileTime = Eigen::Dynamic };

  /// Read by compute().
  SolveOptions options;

  LaplacianPreconditioner() = default;
  template <class Matrix>
  explicit LaplacianPreconditioner(const Eigen::SparseMatrixBase<Matrix>& matrix,
                                   SolveOptions chosen = {})
      : options(std::move(chosen)) {
    compute(matrix);
  }

  template <class Matrix>
  LaplacianPreconditioner& analyzePattern(const Matrix& /*matrix*/) {
    return *this;
  }

  template <class Matrix>
  LaplacianPreconditioner& factorize(const Matrix& matrix) {
    return compute(matrix);
  }

  template <class Matrix>
  LaplacianPreconditioner& compute(const Matrix& matrix) {
    inner_.reset();
    error_.clear();
    info_ = Eigen::InvalidInput;
    try {
      const Graph graph = graph_from_eigen(matrix, graph_options());
      info_ = Eigen::NumericalIssue;
      inner_.emplace(graph, options);
      info_ = Eigen::Success;
    } catch (const OptionError& error) {
      info_ = Eigen::InvalidInput;
      error_ = error.what();
    } catch (const InputError& error) {
      error_ = error.what();
    }
    return *this;
  }

  Eigen::Index rows() const { return inner_ ? static_cast<Eigen::Index>(inner_->size()) : 0; }
  Eigen::Index cols() const { return rows(); }

  /// For a vector, or each column. Throws OptionError unless compute() has succeeded.
  template <class Sides>
  Eigen::Matrix<Scalar, Eigen::Dynamic, Sides::ColsAtCompileTime> solve(
      const Eigen::MatrixBase<Sides>& residuals) const {
    if (!inner_)
      throw OptionError("the preconditioner has no matrix: " +
                        (error_.empty() ? "call compute() first" : error_));
    return detail::applied_to<Scalar>(*inner_, residuals);
  }

  /// NumericalIssue for a matrix that is indefinite, and InvalidInput for one that is no graph's.
  Eigen::ComputationInfo info() const { return info_; }
  /// Why compute() failed, or empty.
  const std::string& lastErrorMessage() const { return error_; }

  /// What compute() took the matrix for, such as one triangle of a symmetric one.
  std::vector<std::string> notes() const {
    return inner_ ? inner_->info().notes : std::vector<std::string>();
  }

 private:
  GraphOptions graph_options() const {
    GraphOptions reading;
    reading.threads = options.threads;
    return reading;
  }

  std::optional<Preconditioner> inner_;
  Eigen::ComputationInfo info_ = Eigen::Success;
  std::string error_;
};

/// For programs that want compute() to throw, as Preconditioner does. So its info() is always
/// Success.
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
  Eigen::Matrix<typename Vector::Scalar, Eigen::Dynamic, 1> solve(
      const Eigen::MatrixBase<Vector>& residual) const {
    if (!inner_) throw OptionError("the preconditioner has no matrix: call compute() first");
    return detail::applied_to<typename Vector::Scalar>(
        *inner_, Eigen::Matrix<typename Vector::Scalar, Eigen::Dynamic, 1>(residual));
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
