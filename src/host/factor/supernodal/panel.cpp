#include "host/factor/supernodal/panel.hpp"

#include "host/factor/supernodal/schedule.hpp"

namespace lgrass::detail {
namespace {

double sum_of_column(const double* entries, std::size_t count) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= count; i += sums.size()) {
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += entries[i + k];
  }
  return std::accumulate(entries + i, entries + count, (sums[0] + sums[1]) + (sums[2] + sums[3]));
}

void divide(double* entries, std::size_t count, double pivot) {
  const double inverse = pivot != 0 ? 1 / pivot : 1;
  for (std::size_t i = 0; i < count; ++i) entries[i] *= inverse;
}

void factor_column_by_column(const DenseBlock& panel, Pivots kind, double* pivots) {
  for (std::size_t j = 0; j < panel.columns; ++j) {
    double* const column = panel.column(j);
    for (std::size_t p = 0; p < j; ++p) {
      const double* const earlier = panel.column(p);
      const double factor = pivots[p] * earlier[j];
      for (std::size_t i = j; i < panel.rows; ++i) column[i] -= factor * earlier[i];
    }
    const std::size_t below = panel.rows - j - 1;
    pivots[j] = kind == Pivots::by_sums ? -sum_of_column(column + j + 1, below) : column[j];
    divide(column + j + 1, below, pivots[j]);
  }
}

// Halving puts most of the work into products.
void factor_by_halves(const DenseKernels& dense, const DenseBlock& panel, Pivots kind,
                      double* pivots, std::vector<double>& scratch) {
  constexpr std::size_t kMostPlainColumns = 12;
  if (panel.columns <= kMostPlainColumns) return factor_column_by_column(panel, kind, pivots);
  const std::size_t half = round_up(panel.columns / 2, 4);
  factor_by_halves(dense, panel.column_range(0, half), kind, pivots, scratch);
  const DenseBlock left = panel.column_range(0, half).row_range(half, panel.rows);
  const DenseBlock right = panel.column_range(half, panel.columns).row_range(half, panel.rows);
  dense.subtract_product(right, left,
                         times_pivots(left.row_range(0, right.columns), pivots, scratch));
  factor_by_halves(dense, right, kind, pivots + half, scratch);
}

// The pivots need only the sum of the rows below the diagonal block, which is eliminated as one
// more row. Then those rows are independent of each other.
void factor_in_tiles(const Team& team, const DenseKernels& dense, const DenseBlock& panel,
                     Pivots kind, double* pivots, std::vector<double>& scratch) {
  const std::size_t width = panel.columns;
  const DenseBlock below = panel.row_range(width, panel.rows);
  std::vector<double> storage((width + 1) * width);
  const DenseBlock lumped{storage.data(), width + 1, width, width + 1};
  const auto lump = [&](std::size_t j) {
    std::copy_n(panel.column(j), width, lumped.column(j));
    lumped(width, j) = sum_of_column(below.column(j), below.rows);
  };
  team.for_each(width, lump, 16);
  factor_by_halves(dense, lumped, kind, pivots, scratch);
  for (std::size_t j = 0; j < width; ++j) std::copy_n(lumped.column(j), width, panel.column(j));

  const std::size_t tiles = tiles_of(panel.rows);
  team.for_tasks(tiles, [&](std::size_t index, std::size_t /*worker*/) {
    const Range rows = slice(below.rows, tiles, index);
    const DenseBlock tile = below.row_range(rows.begin, rows.end);
    dense.divide_by_transpose(tile, lumped.row_range(0, width));
    for (std::size_t j = 0; j < width; ++j) divide(tile.column(j), tile.rows, pivots[j]);
  });
}

}  // namespace

DenseBlock times_pivots(const DenseBlock& block, const double* pivots,
                        std::vector<double>& storage) {
  if (storage.size() < block.rows * block.columns) storage.resize(block.rows * block.columns);
  const DenseBlock scaled{storage.data(), block.rows, block.columns, block.rows};
  for (std::size_t p = 0; p < block.columns; ++p) {
    const double* const from = block.column(p);
    std::transform(from, from + block.rows, scaled.column(p),
                   [pivot = pivots[p]](double entry) { return pivot * entry; });
  }
  return scaled;
}

void factor_panel(const Team& team, const DenseBlock& panel, Pivots kind, double* pivots,
                  std::vector<double>& scratch) {
  constexpr std::size_t kLeastWidthForTiles = 16;
  const DenseKernels dense(team.simd());
  if (tiles_of(panel.rows) == 1 || panel.columns < kLeastWidthForTiles) {
    factor_by_halves(dense, panel, kind, pivots, scratch);
  } else {
    factor_in_tiles(team, dense, panel, kind, pivots, scratch);
  }
}

}  // namespace lgrass::detail
