// Eigen's conjugate gradients on a grounded grid, with a sparsifier as the preconditioner.
#include <Eigen/IterativeLinearSolvers>
#include <iostream>
#include <lgrass/eigen.hpp>
#include <lgrass/generate.hpp>

int main() try {
  using Matrix = Eigen::SparseMatrix<double>;
  const lgrass::Graph grid = lgrass::generate({lgrass::Family::grid, 2500});
  std::vector<lgrass::EdgeId> all(grid.edge_count());
  for (lgrass::EdgeId id = 0; id < all.size(); ++id) all[id] = id;
  Matrix a = -lgrass::to_eigen(grid, all);
  for (int node = 0; node < a.rows(); ++node) a.coeffRef(node, node) = grid.volume(node) + 1e-3;
  const Eigen::VectorXd b = Eigen::VectorXd::LinSpaced(a.rows(), -1, 2);

  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper,
                           lgrass::LaplacianPreconditioner<double>>
      cg;
  cg.preconditioner().options.keep = 0.6;
  const Eigen::VectorXd x = cg.setTolerance(1e-9).compute(a).solve(b);
  std::cout << cg.iterations() << " iterations, residual " << (b - a * x).norm() / b.norm() << '\n';
} catch (const lgrass::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
