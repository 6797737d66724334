#include "host/spectral/sample/ritz.hpp"

#include <Eigen/Eigenvalues>

#include "host/linear/edge_probes.hpp"

namespace lgrass::detail {

void RitzPairs::grow_low_end(const IterativeSolver& of_part, std::size_t steps,
                             std::uint64_t seed) {
  grow(of_part, true, steps, seed);
}

void RitzPairs::grow_high_end(const IterativeSolver& of_whole, std::size_t steps,
                              std::uint64_t seed) {
  grow(of_whole, false, steps, seed);
}

void RitzPairs::grow(const IterativeSolver& solver, bool solves_part, std::size_t steps,
                     std::uint64_t seed) {
  const Probes<1> probes(seed);
  Blocks<1> next(part_.size());
  team_.for_each(next.size(), [&](std::size_t node) {
    next[node] = probes.current_into(solves_part ? whole_ : part_, node);
  });
  for (std::size_t step = 0; step < steps; ++step) {
    solver.solve(team_, next.data());
    if (!orthonormalise(next)) break;
    const Blocks<1>& added = basis_.emplace_back(std::move(next));
    const Blocks<1> by_part = times(part_, added);
    next = times(whole_, added);
    in_part_.push_back(products_with_basis(by_part));
    in_whole_.push_back(products_with_basis(next));
    // With either matrix, the solution of this residual is the next vector of that Krylov space.
    const double ratio = in_whole_.back().back();
    team_.for_each(next.size(), [&](std::size_t node) { next[node] -= ratio * by_part[node]; });
  }
  find_pairs();
}

Blocks<1> RitzPairs::times(const Laplacian& matrix, const Blocks<1>& x) const {
  Blocks<1> product(x.size());
  team_.for_each(
      x.size(), [&](std::size_t row) { product[row] = matrix.row_times(row, x.data()); },
      1 + Team::kGrain * x.size() / (x.size() + matrix.weights.size()));
  return product;
}

std::vector<double> RitzPairs::products_with_basis(const Blocks<1>& x) const {
  std::vector<double> products;
  for (const Blocks<1>& own : basis_)
    products.push_back(sum_of(team_, x.size(), [&](std::size_t i) { return own[i][0] * x[i][0]; }));
  return products;
}

void RitzPairs::add_combination(Span<const double> factors, Blocks<1>& x) const {
  team_.for_ranges(x.size(), [&](Range rows) {
    for (std::size_t k = 0; k < factors.size(); ++k) {
      for (std::size_t row = rows.begin; row < rows.end; ++row)
        x[row] += factors[k] * basis_[k][row];
    }
  });
}

// In P's inner product. False if nothing but rounding is left of x.
bool RitzPairs::orthonormalise(Blocks<1>& x) const {
  constexpr double kLeastNewEnergy = 1e-8;
  const Blocks<1> image = times(part_, x);
  const double before =
      sum_of(team_, x.size(), [&](std::size_t i) { return x[i][0] * image[i][0]; });
  std::vector<double> factors = products_with_basis(image);
  double left = before;
  for (double& factor : factors) {
    left -= factor * factor;
    factor = -factor;
  }
  if (!(left > kLeastNewEnergy * before && std::isfinite(left))) return false;
  add_combination(factors, x);
  team_.for_each(x.size(),
                 [&, scale = 1 / std::sqrt(left)](std::size_t i) { x[i] = scale * x[i]; });
  return true;
}

void RitzPairs::find_pairs() {
  values_.clear();
  coefficients_.clear();
  const auto size = static_cast<Eigen::Index>(basis_.size());
  const auto whole_of = [size](const std::vector<std::vector<double>>& triangle) {
    Eigen::MatrixXd matrix(size, size);
    for (Eigen::Index i = 0; i < size; ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) matrix(i, j) = matrix(j, i) = triangle[i][j];
    }
    return matrix;
  };
  if (size == 0) return;
  // P is the one that is nearly the identity here, so the eigenvalues are the inverse ratios.
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(whole_of(in_whole_),
                                                                         whole_of(in_part_));
  const Eigen::VectorXd& inverses = solver.eigenvalues();
  if (solver.info() != Eigen::Success || !inverses.allFinite() || !(inverses[0] > 0)) return;
  for (Eigen::Index k = size; k-- > 0;) {
    values_.push_back(1 / inverses[k]);
    const double* const column = solver.eigenvectors().col(k).data();
    coefficients_.emplace_back(column, column + size);
  }
}

Blocks<1> RitzPairs::vector(std::size_t index) const {
  Blocks<1> x(part_.size());
  team_.fill(x.data(), x.size(), {});
  add_combination(coefficients_[index], x);
  return x;
}

}  // namespace lgrass::detail
