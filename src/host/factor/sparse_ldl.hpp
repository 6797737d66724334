// The factor of the core. sparse_ldl_eigen.cpp makes it with Eigen; a build with
// -DLGRASS_CHOLMOD=ON has sparse_ldl_cholmod.cpp instead.
#pragma once

#include <optional>

#include "host/linear/block.hpp"

namespace lgrass::detail {

/// The upper triangle of a positive definite matrix, by columns, each sorted.
struct UpperTriangle {
  std::vector<int> starts{0};
  std::vector<int> rows;
  std::vector<double> values;

  std::size_t size() const { return starts.size() - 1; }
};

struct FactorCost {
  double nonzeros = 0;
  double flops = 0;

  bool is_within(const FactorCost& limit) const {
    return nonzeros <= limit.nonzeros && flops <= limit.flops;
  }
};

/// L D L' of the matrix with row order[k] as its k-th. The solves are ours, so that they take
/// blocks, keep no state and round the same on every machine.
struct SparseLdl {
  std::vector<int> order;
  std::vector<double> inverse_pivots;
  /// L below its unit diagonal, by columns.
  std::vector<std::size_t> starts{0};
  Array<std::uint32_t> rows;
  Array<double> values;

  /// False after a breakdown.
  bool is_whole() const { return starts.size() > order.size(); }

  /// In place, and in the factor's order.
  template <std::size_t kLanes>
  void solve(Block<kLanes>* x) const {
    for (std::size_t column = 0; column < order.size(); ++column) {
      const Block<kLanes> own = x[column];
      for (std::size_t i = starts[column]; i < starts[column + 1]; ++i)
        x[rows[i]] -= values[i] * own;
    }
    for (std::size_t column = order.size(); column-- > 0;) {
      Block<kLanes> sum = inverse_pivots[column] * x[column];
      for (std::size_t i = starts[column]; i < starts[column + 1]; ++i)
        sum -= values[i] * x[rows[i]];
      x[column] = sum;
    }
  }

  /// Before the columns are added, so that they need no more memory than their own.
  void reserve(std::size_t nonzeros) {
    rows = Array<std::uint32_t>(nonzeros);
    values = Array<double>(nonzeros);
    rows.resize(0);
    values.resize(0);
  }

  void add_column(double pivot, const int* below, const double* entries, std::size_t count) {
    inverse_pivots.push_back(1 / pivot);
    starts.push_back(rows.size() + count);
    rows.resize(starts.back());
    values.resize(starts.back());
    std::copy_n(below, count, rows.end() - count);
    std::copy_n(entries, count, values.end() - count);
  }
};

/// Orders the matrix and predicts the cost, and factors it only if that is within the limit. A
/// pivot of 0 leaves the factor without its last columns.
std::optional<SparseLdl> factor_within(const UpperTriangle& matrix, const FactorCost& limit,
                                       FactorCost& predicted);

}  // namespace lgrass::detail
