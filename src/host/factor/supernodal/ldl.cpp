#include "host/factor/supernodal/ldl.hpp"

#include "host/factor/supernodal/schedule.hpp"
#include "host/factor/supernodal/substitution.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

struct Scratch {
  /// By row of the matrix: its row in the panel at hand.
  Array<std::uint32_t> position_of;
  /// The same by row of an update.
  std::vector<std::uint32_t> positions;
  std::vector<double> scaled;
  std::vector<double> product;
};

// What one descendant subtracts from one tile of a panel: rows * D * columns'.
struct Contribution {
  DenseBlock rows;
  DenseBlock columns;
  const double* pivots;
  /// The panel's row for each row, and the matrix's column for each column.
  const std::uint32_t* positions;
  const NodeId* column_numbers;
  /// So many more rows would bring `rows` up to the first of `columns`.
  std::size_t rows_skipped;
};

template <std::size_t kDepth>
void scatter_narrow(const Contribution& from, std::size_t first, const DenseBlock& panel,
                    NodeId first_column) {
  const DenseBlock rows = from.rows.column_range(first, first + kDepth);
  for (std::size_t j = 0; j < from.columns.rows; ++j) {
    std::array<double, kDepth> factors{};
    for (std::size_t p = 0; p < kDepth; ++p)
      factors[p] = from.pivots[first + p] * from.columns(j, first + p);
    double* const target = panel.column(from.column_numbers[j] - first_column);
    for (std::size_t i = j - std::min(j, from.rows_skipped); i < rows.rows; ++i) {
      double sum = factors[0] * rows(i, 0);
      for (std::size_t p = 1; p < kDepth; ++p) sum += factors[p] * rows(i, p);
      target[from.positions[i]] -= sum;
    }
  }
}

void scatter_small(const Contribution& from, const DenseBlock& panel, NodeId first_column) {
  std::size_t first = 0;
  for (; first + 4 <= from.rows.columns; first += 4)
    scatter_narrow<4>(from, first, panel, first_column);
  switch (from.rows.columns - first) {
    case 1: return scatter_narrow<1>(from, first, panel, first_column);
    case 2: return scatter_narrow<2>(from, first, panel, first_column);
    case 3: return scatter_narrow<3>(from, first, panel, first_column);
    default: return;
  }
}

void scatter_product(const DenseKernels& dense, const Contribution& from, const DenseBlock& panel,
                     NodeId first_column, Scratch& scratch) {
  const std::size_t rows = from.rows.rows;
  const std::size_t columns = from.columns.rows;
  const DenseBlock scaled = times_pivots(from.columns, from.pivots, scratch.scaled);
  const std::size_t top = from.positions[0];
  const std::size_t left = from.column_numbers[0] - first_column;
  if (from.positions[rows - 1] - top == rows - 1 &&
      from.column_numbers[columns - 1] - from.column_numbers[0] == columns - 1) {
    return dense.subtract_product(
        panel.row_range(top, top + rows).column_range(left, left + columns), from.rows, scaled);
  }
  scratch.product.assign(rows * columns, 0);
  const DenseBlock product{scratch.product.data(), rows, columns, rows};
  dense.subtract_product(product, from.rows, scaled);
  for (std::size_t j = 0; j < columns; ++j) {
    double* const target = panel.column(from.column_numbers[j] - first_column);
    const double* const source = product.column(j);
    for (std::size_t i = j - std::min(j, from.rows_skipped); i < rows; ++i)
      target[from.positions[i]] += source[i];
  }
}

class Factoriser {
 public:
  Factoriser(const Team& team, const SupernodalLdl& ldl, const Laplacian& matrix,
             Span<const double> excess, Pivots kind, Span<double> pivots)
      : ldl_(ldl),
        analysis_(*ldl.analysis),
        matrix_(matrix),
        excess_(excess),
        kind_(kind),
        pivots_(pivots),
        dense_(team.simd()),
        scratch_(team.size()) {}

  void factor(const Group& group, const Crew& crew) {
    Scratch& scratch = scratch_[crew.first_worker].value;
    if (scratch.position_of.empty()) scratch.position_of.resize(analysis_.size() + 1);
    for (std::size_t index = group.supernodes.begin; index < group.supernodes.end; ++index) {
      const Supernode& own = analysis_.supernodes[index];
      const Span<std::uint32_t> position_of = scratch.position_of;
      std::iota(&position_of[own.first_column], &position_of[own.end_column()], 0);
      std::uint32_t next = own.width;
      for (const NodeId row : analysis_.rows_of(own)) position_of[row] = next++;

      const std::size_t tiles = tiles_of(own.height());
      const auto collect_tile = [&](std::size_t tile, std::size_t worker) {
        collect(index, slice(own.height(), tiles, tile), position_of,
                scratch_[crew.first_worker + worker].value);
      };
      if (tiles == 1) {
        if (index % 64 == 0) poll_hooks();
        collect_tile(0, 0);
      } else {
        crew.team.for_tasks(tiles, collect_tile);
      }
      factor_panel(crew.team, ldl_.panel_of(own), kind_, &pivots_[own.first_column],
                   scratch.scaled);
    }
  }

 private:
  // The matrix's own entries in some rows of a panel.
  void load(const Supernode& own, Range tile, Span<const std::uint32_t> position_of) const {
    const DenseBlock panel = ldl_.panel_of(own);
    for (std::size_t j = 0; j < own.width; ++j) {
      double* const column = panel.column(j);
      std::fill(column + tile.begin, column + tile.end, 0);
      const auto add = [&](std::size_t position, double value) {
        if (position - tile.begin < tile.size()) column[position] += value;
      };
      const NodeId node = analysis_.order[own.first_column + j];
      for (std::size_t arc = matrix_.offsets[node]; arc < matrix_.offsets[node + 1]; ++arc) {
        const NodeId row = analysis_.column_of[matrix_.neighbours[arc]];
        if (row > own.first_column + j) add(position_of[row], -matrix_.weights[arc]);
      }
      if (kind_ == Pivots::by_sums) {
        add(panel.rows - 1, -excess_[node]);
      } else {
        add(j, matrix_.volumes[node] + excess_[node]);
      }
    }
  }

  // Sets some rows of a panel to the matrix's, less the updates.
  void collect(std::size_t index, Range tile, Span<const std::uint32_t> position_of,
               Scratch& scratch) const {
    const Supernode& own = analysis_.supernodes[index];
    const DenseBlock panel = ldl_.panel_of(own);
    load(own, tile, position_of);
    if (scratch.positions.size() < tile.size()) scratch.positions.resize(tile.size());
    for (const Update& update : analysis_.updates_of(index)) {
      const Supernode& source = analysis_.supernodes[update.source];
      const Span<const NodeId> rows = analysis_.rows_of(source);
      const auto first_from = [&](std::size_t position) {
        const auto is_above = [&](NodeId row) { return position_of[row] < position; };
        return static_cast<std::size_t>(
            std::partition_point(rows.begin() + update.begin, rows.end(), is_above) - rows.begin());
      };
      const Range inside = tile.size() == panel.rows
                               ? Range{update.begin, rows.size()}
                               : Range{first_from(tile.begin), first_from(tile.end)};
      if (inside.size() == 0) continue;
      std::transform(rows.begin() + inside.begin, rows.begin() + inside.end,
                     scratch.positions.begin(), [&](NodeId row) { return position_of[row]; });
      const DenseBlock below = ldl_.panel_of(source).row_range(source.width, source.height());
      const Contribution from{below.row_range(inside.begin, inside.end),
                              below.row_range(update.begin, update.end),
                              &pivots_[source.first_column],
                              scratch.positions.data(),
                              &rows[update.begin],
                              inside.begin - update.begin};
      if (DenseKernels::is_small(from.rows.rows, from.columns.rows, source.width)) {
        scatter_small(from, panel, own.first_column);
      } else {
        scatter_product(dense_, from, panel, own.first_column, scratch);
      }
    }
  }

  const SupernodalLdl& ldl_;
  const Analysis& analysis_;
  const Laplacian& matrix_;
  Span<const double> excess_;
  Pivots kind_;
  Span<double> pivots_;
  DenseKernels dense_;
  /// By worker.
  std::vector<Padded<Scratch>> scratch_;
};

}  // namespace

SupernodalLdl::SupernodalLdl(const Team& team, std::shared_ptr<const Analysis> shape,
                             const Laplacian& matrix, Span<const double> excess, Pivots kind)
    : analysis(std::move(shape)), values(analysis->values), inverse_pivots(analysis->size()) {
  const Span<double> pivots = inverse_pivots;
  Factoriser factoriser(team, *this, matrix, excess, kind, pivots);
  for (std::size_t level = 0; level < analysis->levels(); ++level) {
    run_level(team, *analysis, level,
              [&](const Group& group, const Crew& crew) { factoriser.factor(group, crew); });
    report_progress(static_cast<double>(level + 1) / static_cast<double>(analysis->levels()));
  }
  for (const Supernode& own : analysis->supernodes) {
    for (NodeId column = own.first_column; column < own.end_column(); ++column) {
      const bool is_last = own.below == 0 && column + 1 == own.end_column();
      if (pivots[column] == 0 && is_last && kind == Pivots::by_sums) continue;
      pivots[column] = 1 / pivots[column];
      is_sound &= pivots[column] > 0 && std::isfinite(pivots[column]);
    }
  }
}

template <std::size_t kLanes>
void SupernodalLdl::solve(const Team& team, Block<kLanes>* x) const {
#ifdef LGRASS_HAS_AVX2_CODE
  if (team.simd() == Simd::avx2) return avx2::substitute(team, *this, x);
#endif
  portable::substitute(team, *this, x);
}

template void SupernodalLdl::solve(const Team&, Block<1>*) const;
template void SupernodalLdl::solve(const Team&, Block<4>*) const;
template void SupernodalLdl::solve(const Team&, Block<8>*) const;

}  // namespace lgrass::detail
