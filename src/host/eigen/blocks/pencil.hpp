// The eigenproblem L v = lambda M v, for a graph's Laplacian L and a positive diagonal M, and the
// work on its tall blocks of eight vectors. No result depends on the threads.
#pragma once

#include <Eigen/Core>

#include "host/linear/krylov_space.hpp"
#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

using Tall = Blocks<kMostLanes>;
/// Several tall blocks side by side, as the columns of one matrix.
using Columns = std::vector<Lanes*>;

Columns columns_of(Span<const Tall> blocks);

class Pencil {
 public:
  /// M is the degrees, or else the identity. An isolated node has a mass of 1.
  Pencil(const Team& threads, const Laplacian& matrix, bool has_degrees);

  std::size_t size() const { return laplacian.size(); }

  /// y = L x - shifts M x. Differences come first, so that tiny eigenvalues keep their digits.
  void residual(const Lanes* x, const Lanes& shifts, Lanes* y) const;
  /// y = scale inv(M) L x + shift x - y.
  void recur(const Lanes* x, double scale, double shift, Lanes* y) const;
  /// left' diag(weights) right. Without weights, they are 1.
  Eigen::MatrixXd gram(const Columns& left, const Lanes* right,
                       Span<const double> weights = {}) const;
  /// out = in * coefficients. The two may share blocks.
  void combine(const Columns& in, const Eigen::MatrixXd& coefficients, const Columns& out) const;
  /// The columns' L-products with each other. `work` is overwritten.
  Eigen::MatrixXd energies(const Columns& columns, Lanes* work) const;

  const Team& team;
  const Laplacian& laplacian;
  /// Then no eigenvalue is above 2.
  bool is_normalised;
  Array<double> mass;
  Array<double> inverse_mass;
};

}  // namespace lgrass::detail
