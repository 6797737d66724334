#include "host/linear/lanczos.hpp"

#include <Eigen/Eigenvalues>

namespace lgrass::detail {

void Lanczos::add(double alpha, double beta) {
  constexpr std::size_t kMostSteps = 2'000;
  if (alpha == 0 || diagonal_.size() == kMostSteps) return;
  diagonal_.push_back(1 / alpha + beta / last_alpha_);
  beside_.push_back(std::sqrt(beta) / last_alpha_);
  last_alpha_ = alpha;
}

Lanczos::Extremes Lanczos::extremes() const {
  if (diagonal_.empty()) return {};
  using Vector = Eigen::Map<const Eigen::VectorXd>;
  const auto size = static_cast<Eigen::Index>(diagonal_.size());
  const double scale = Vector(diagonal_.data(), size).cwiseAbs().maxCoeff();
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(Vector(diagonal_.data(), size) / scale,
                                Vector(beside_.data() + 1, size - 1) / scale,
                                Eigen::EigenvaluesOnly);
  return {scale * solver.eigenvalues().minCoeff(), scale * solver.eigenvalues().maxCoeff()};
}

}  // namespace lgrass::detail
