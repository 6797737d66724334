// A dense factor of the coarsest level. Each pivot is the sum of its row's weights and excess, so
// nothing cancels however wide their range (see factor/supernodal/panel.hpp).
#pragma once

#include "host/multilevel/levels/row_order.hpp"

namespace lgrass::detail {

class CoarsestSolver {
 public:
  static constexpr std::size_t kMostNodes = 64;

  struct DenseLevel {
    DenseLevel() = default;
    /// Weights are multiplied by `scale`.
    DenseLevel(const LevelGraph& graph, const RowOrder& order, double scale);

    /// By node, and the weights by pair of nodes.
    std::vector<std::uint32_t> rows;
    std::vector<double> weights;
    std::vector<double> excess;
  };

  explicit CoarsestSolver(const DenseLevel& level);

  const std::vector<std::uint32_t>& rows() const { return rows_; }
  const std::vector<double>& multipliers() const { return multipliers_; }
  const std::vector<double>& inverse_pivots() const { return inverse_pivots_; }

  /// x = factor * pinv(A) b, both by row. A singular component gets its heaviest node grounded.
  template <std::size_t kLanes, class Real>
  void solve(const Real* b, double factor, Real* x) const {
    const std::size_t size = rows_.size();
    std::array<Block<kLanes>, kMostNodes> values{};
    for (std::size_t i = 0; i < size; ++i)
      std::copy_n(b + kLanes * rows_[i], kLanes, values[i].lane.begin());
    for (std::size_t i = 0; i < size; ++i) {
      const Block<kLanes> own = values[i];
      for (std::size_t j = i + 1; j < size; ++j) values[j] += multipliers_[i * size + j] * own;
      values[i] = inverse_pivots_[i] * own;
    }
    for (std::size_t i = size; i-- > 0;) {
      const Block<kLanes> own = values[i];
      for (std::size_t j = 0; j < i; ++j) values[j] += multipliers_[i * size + j] * own;
      for (std::size_t k = 0; k < kLanes; ++k)
        x[kLanes * rows_[i] + k] = static_cast<Real>(factor * own[k]);
    }
  }

 private:
  /// In the order of elimination.
  std::vector<std::uint32_t> rows_;
  /// The factor's multipliers, negated, and stored on both sides of the diagonal.
  std::vector<double> multipliers_;
  std::vector<double> inverse_pivots_;
};

}  // namespace lgrass::detail
