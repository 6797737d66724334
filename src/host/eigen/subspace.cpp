#include "host/eigen/subspace.hpp"

#include "host/eigen/jacobi.hpp"
#include "lgrass/error.hpp"

namespace lgrass::detail {

void add_noise(const Pencil& pencil, Random& random, Lanes* block) {
  const Random own(random.next());
  const double scale = std::sqrt(3 / static_cast<double>(pencil.size()));
  pencil.team.for_each(pencil.size(), [&](std::size_t node) {
    const double most = scale * std::sqrt(pencil.inverse_mass[node]);
    for (std::size_t k = 0; k < kMostLanes; ++k)
      block[node][k] +=
          most * 0x1p-63 *
          static_cast<double>(static_cast<std::int64_t>(own.at(kMostLanes * node + k)));
  });
}

// Each round projects, and then turns the block to the eigenvectors of its Gram matrix (SVQB, of
// Stathopoulos and Wu). A round that has cancelled most digits is followed by another.
void orthonormalise(const Pencil& pencil, const Columns& basis, Random& random, bool is_careful,
                    Lanes* block) {
  const double enough_left = is_careful ? 0.5 : 1e-4;
  constexpr double kOnlyRounding = 1e-14;
  constexpr int kRoundsWithoutNoise = 3;
  constexpr int kMostRounds = 12;
  constexpr auto kWidth = static_cast<Eigen::Index>(kMostLanes);
  Columns all = basis;
  all.push_back(block);
  for (int round = 1; round <= kMostRounds; ++round) {
    const Eigen::MatrixXd products = pencil.gram(all, block, pencil.mass);
    if (!products.allFinite()) break;
    const Eigen::VectorXd scales = products.bottomRows(kWidth).diagonal().unaryExpr(
        [](double square) { return std::isnormal(square) ? 1 / std::sqrt(square) : 0; });
    const Eigen::MatrixXd overlaps =
        products.topRows(products.rows() - kWidth) * scales.asDiagonal();
    const SmallEigenpairs left =
        jacobi_eigenpairs(scales.asDiagonal() * products.bottomRows(kWidth) * scales.asDiagonal() -
                          overlaps.transpose() * overlaps);
    const Eigen::MatrixXd turn =
        left.vectors * left.values.cwiseMax(kOnlyRounding).cwiseSqrt().cwiseInverse().asDiagonal();
    Eigen::MatrixXd coefficients(products.rows(), kWidth);
    coefficients << -overlaps * turn, scales.asDiagonal() * turn;
    pencil.combine(all, coefficients, {block});
    if (left.values[0] >= enough_left) return;
    if (round % kRoundsWithoutNoise == 0) add_noise(pencil, random, block);
  }
  throw Error(
      MessageCode::not_converged,
      "the eigenvectors are out of a double's range, since the weights span too many orders");
}

void keep_least(const Pencil& pencil, std::size_t count, Eigenpairs& pairs) {
  std::vector<Eigen::Index> lanes;
  for (std::size_t lane = 0; lane < pairs.values.size(); ++lane) {
    if (pairs.values[lane]) lanes.push_back(static_cast<Eigen::Index>(lane));
  }
  const Columns columns = columns_of(pairs.blocks);
  const Eigen::MatrixXd all = pencil.energies(columns, Tall(pencil.size()).data());
  const auto size = static_cast<Eigen::Index>(lanes.size());
  const SmallEigenpairs ritz = jacobi_eigenpairs(Eigen::MatrixXd::NullaryExpr(
      size, size, [&](Eigen::Index i, Eigen::Index j) { return all(lanes[i], lanes[j]); }));
  const auto kept = static_cast<Eigen::Index>(count);
  Eigen::MatrixXd coefficients = Eigen::MatrixXd::Zero(all.rows(), kept);
  for (Eigen::Index i = 0; i < size; ++i)
    coefficients.row(lanes[i]) = ritz.vectors.row(i).head(kept);
  const std::size_t blocks = divide_up(count, kMostLanes);
  pencil.combine(columns, coefficients, columns_of({pairs.blocks.data(), blocks}));
  pairs.blocks.resize(blocks);
  pairs.values.assign(ritz.values.data(), ritz.values.data() + count);
}

}  // namespace lgrass::detail
