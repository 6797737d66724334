#include "lgrass/eigen.hpp"

#include <gtest/gtest.h>

#include <Eigen/IterativeLinearSolvers>

namespace lgrass::test {
namespace {

template <class Scalar>
Eigen::SparseMatrix<Scalar> chain(int size) {
  Eigen::SparseMatrix<Scalar> matrix(size, size);
  for (int i = 0; i < size; ++i) {
    matrix.insert(i, i) = static_cast<Scalar>(2 + i % 3);
    if (i > 0) matrix.insert(i, i - 1) = matrix.insert(i - 1, i) = -1;
  }
  return matrix;
}

TEST(LaplacianPreconditioner, ServesFloatsAndShowsAFailureInInfo) {
  Eigen::SparseMatrix<float> matrix = chain<float>(30);
  const Eigen::VectorXf x = Eigen::VectorXf::LinSpaced(30, -1, 2);
  const Eigen::VectorXf b = matrix * x;
  Eigen::ConjugateGradient<Eigen::SparseMatrix<float>, Eigen::Lower, LaplacianPreconditioner<float>>
      cg(matrix);
  EXPECT_TRUE(Eigen::VectorXf(cg.setTolerance(1e-5F).solve(b)).isApprox(x, 1e-4F));
  EXPECT_LE(cg.iterations(), 1);
  EXPECT_TRUE(EigenPreconditioner().compute(matrix).solve(b).isApprox(x, 1e-4F));

  matrix.coeffRef(3, 3) = -5;
  EXPECT_EQ(cg.compute(matrix).info(), Eigen::NumericalIssue);
  EXPECT_FALSE(cg.preconditioner().lastErrorMessage().empty());
  EXPECT_THROW(cg.preconditioner().solve(b), OptionError);
  EXPECT_THROW(EigenPreconditioner().compute(matrix), InputError);
  EXPECT_EQ(LaplacianPreconditioner<float>(matrix.leftCols(3)).info(), Eigen::InvalidInput);
  EXPECT_EQ(cg.preconditioner().compute(chain<float>(4)).info(), Eigen::Success);
}

TEST(LaplacianPreconditioner, TakesBlocksAndSeveralColumns) {
  Eigen::SparseMatrix<double> matrix = chain<double>(12);
  matrix.makeCompressed();
  const Eigen::MatrixXd block = Eigen::MatrixXd(matrix).block(4, 4, 5, 5);
  const LaplacianPreconditioner<> of_block(matrix.block(4, 4, 5, 5));
  EXPECT_EQ(of_block.rows(), 5);
  EXPECT_TRUE(of_block.solve(block).isIdentity(1e-12));

  Eigen::SparseMatrix<double> wide(5, 9);
  wide.rightCols(5) = matrix.block(4, 4, 5, 5);
  wide.coeffRef(0, 0) = 7;
  wide.makeCompressed();
  EXPECT_TRUE(LaplacianPreconditioner<>(wide.rightCols(5)).solve(block).isIdentity(1e-12));
}

}  // namespace
}  // namespace lgrass::test
