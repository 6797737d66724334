#include "host/eigen/blocks/pencil.hpp"

#include "host/eigen/blocks/tall_kernels.hpp"

namespace lgrass::detail {
namespace {

constexpr auto kWidth = static_cast<Eigen::Index>(kMostLanes);

TallKernels kernels_for([[maybe_unused]] const Team& team) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (team.simd() == Simd::avx2) return avx2::tall_kernels();
#endif
  return portable::tall_kernels();
}

// Hubs make rows uneven, so there are more tasks than threads.
void for_rows(const Team& team, std::size_t size, FunctionRef<void(Range)> body) {
  const std::size_t tasks = team.tasks_for(size);
  team.for_local_tasks(
      tasks, [&](std::size_t task, std::size_t /*worker*/) { body(slice(size, tasks, task)); });
}

}  // namespace

Columns columns_of(Span<const Tall> blocks) {
  Columns columns;
  for (const Tall& block : blocks) columns.push_back(block.data());
  return columns;
}

Pencil::Pencil(const Team& threads, const Laplacian& matrix, bool has_degrees)
    : team(threads),
      laplacian(matrix),
      is_normalised(has_degrees),
      mass(size()),
      inverse_mass(size()) {
  team.for_each(size(), [&](std::size_t node) {
    mass[node] = has_degrees && matrix.volumes[node] > 0 ? matrix.volumes[node] : 1;
    inverse_mass[node] = 1 / mass[node];
  });
}

void Pencil::residual(const Lanes* x, const Lanes& shifts, Lanes* y) const {
  const auto kernel = kernels_for(team).residual;
  for_rows(team, size(), [&](Range rows) { kernel(laplacian, mass.data(), x, shifts, y, rows); });
}

void Pencil::recur(const Lanes* x, double scale, double shift, Lanes* y) const {
  const auto kernel = kernels_for(team).recur;
  for_rows(team, size(),
           [&](Range rows) { kernel(laplacian, inverse_mass.data(), x, scale, shift, y, rows); });
}

Eigen::MatrixXd Pencil::gram(const Columns& left, const Lanes* right,
                             Span<const double> weights) const {
  const std::size_t chunks = std::clamp<std::size_t>(size() / 1024, 1, 256);
  std::vector<std::vector<Square>> parts(chunks);
  const auto kernel = kernels_for(team).gram;
  team.for_local_tasks(chunks, [&](std::size_t chunk, std::size_t /*worker*/) {
    parts[chunk].resize(left.size());
    kernel(left, right, weights.data(), slice(size(), chunks, chunk), parts[chunk].data());
  });
  Eigen::MatrixXd sums =
      Eigen::MatrixXd::Zero(kWidth * static_cast<Eigen::Index>(left.size()), kWidth);
  for (const std::vector<Square>& part : parts) {
    for (Eigen::Index i = 0; i < sums.rows(); ++i) {
      for (Eigen::Index k = 0; k < kWidth; ++k) sums(i, k) += part[i / kWidth][i % kWidth][k];
    }
  }
  return sums;
}

void Pencil::combine(const Columns& in, const Eigen::MatrixXd& coefficients,
                     const Columns& out) const {
  std::vector<Square> squares(in.size() * out.size());
  for (Eigen::Index k = 0; k < coefficients.cols(); ++k) {
    for (Eigen::Index i = 0; i < coefficients.rows(); ++i)
      squares[k / kWidth * in.size() + i / kWidth][i % kWidth][k % kWidth] = coefficients(i, k);
  }
  const auto kernel = kernels_for(team).combine;
  for_rows(team, size(), [&](Range rows) { kernel(in, squares.data(), out, rows); });
}

Eigen::MatrixXd Pencil::energies(const Columns& columns, Lanes* work) const {
  const Eigen::Index count = kWidth * static_cast<Eigen::Index>(columns.size());
  Eigen::MatrixXd all(count, count);
  for (std::size_t block = 0; block < columns.size(); ++block) {
    residual(columns[block], {}, work);
    all.middleCols(kWidth * static_cast<Eigen::Index>(block), kWidth) = gram(columns, work);
  }
  // The product with the smoother vector of a pair has the smaller rounding.
  for (Eigen::Index j = 0; j < count; ++j) {
    for (Eigen::Index i = 0; i < j; ++i)
      all(i, j) = all(j, i) = all(j, j) < all(i, i) ? all(i, j) : all(j, i);
  }
  return all;
}

}  // namespace lgrass::detail
