#include "host/linear/components.hpp"

namespace lgrass::detail {

Components::Components(const Team& team, const Laplacian& matrix, bool is_double_cover)
    : Components(team, matrix, Parts(team, matrix.offsets, matrix.neighbours), is_double_cover) {}

Components::Components(const Team& team, const Laplacian& matrix, Parts parts, bool is_double_cover)
    : parts_(std::move(parts)), is_double_cover_(is_double_cover) {
  const auto count_rows = [&](Block<2>& rows, std::size_t node) {
    rows += {{1, matrix.excess[node] != 0 ? 1.0 : 0.0}};
  };
  for (const Block<2>& rows : parts_.sums<Block<2>>(team, count_rows)) {
    const auto [all, in_excess] = rows.lane;
    null_squares_.push_back(in_excess == 0 ? all : 0);
    has_singular_ |= in_excess == 0;
  }
}

double Components::null_norm(const Team& team, const double* x) const {
  if (!has_singular_) return 0;
  const std::vector<double> products = null_products(team, x);
  double norm = 0;
  for (std::size_t i = 0; i < count(); ++i) {
    if (is_singular(i)) norm = std::hypot(norm, products[i] / std::sqrt(null_squares_[i]));
  }
  return norm;
}

void Components::add_null_vectors(const Team& team, Array<double> null) {
  const auto add_square = [&](double& sum, std::size_t node) { sum += null[node] * null[node]; };
  const std::vector<double> squares = parts_.sums<double>(team, add_square);
  team.for_each(null.size(), [&](std::size_t node) {
    if (squares[of(node)] == 0) null[node] = null_entry(node);
  });
  null_ = std::move(null);
  for (std::size_t i = 0; i < count(); ++i) {
    if (squares[i] > 0) null_squares_[i] = squares[i];
    has_singular_ |= squares[i] > 0;
  }
}

}  // namespace lgrass::detail
