#include "host/factor/supernodal/selected_inversion.hpp"

#include "host/factor/supernodal/schedule.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// Some of a supernode's rows, which are columns of one ancestor.
struct Segment {
  Range rows;
  const Supernode* ancestor;
  /// Where InversionScratch::positions has the ancestor's row for each row from rows.begin on.
  std::size_t first_position;
};

struct InversionScratch {
  std::vector<Segment> segments;
  std::vector<std::uint32_t> positions;
  /// The panel's multipliers, which are the shares negated, and the transpose of those below.
  std::vector<double> multipliers;
  std::vector<double> transposed;
  std::vector<double> gathered;
};

// to += scale * known, and returns known' multipliers.
double add_and_multiply(const double* known, const double* multipliers, std::size_t count,
                        double scale, double* to) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= count; i += sums.size()) {
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += known[i + k] * multipliers[i + k];
  }
  for (; i < count; ++i) sums[0] += known[i] * multipliers[i];
  for (i = 0; i < count; ++i) to[i] += scale * known[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

class Inverter {
 public:
  Inverter(const Team& team, SupernodalLdl& ldl)
      : ldl_(ldl), analysis_(*ldl.analysis), dense_(team.simd()), scratch_(team.size()) {}

  void invert(const Group& group, const Crew& crew) {
    constexpr std::size_t kRowsOfTile = 128;
    InversionScratch& shared = scratch_[crew.first_worker].value;
    for (std::size_t index = group.supernodes.end; index-- > group.supernodes.begin;) {
      const Supernode& own = analysis_.supernodes[index];
      find_segments(own, shared);
      take_multipliers(own, shared);
      const std::size_t tiles = divide_up(own.below, kRowsOfTile);
      const auto multiply_tile = [&](std::size_t tile, std::size_t worker) {
        multiply(own, shared, slice(own.below, tiles, tile),
                 scratch_[crew.first_worker + worker].value.gathered);
      };
      crew.team.for_tasks(tiles, multiply_tile);
      finish_columns(own, shared);
    }
  }

 private:
  void find_segments(const Supernode& own, InversionScratch& scratch) const {
    scratch.segments.clear();
    scratch.positions.clear();
    const Span<const NodeId> rows = analysis_.rows_of(own).first(own.below);
    for (std::size_t begin = 0, end = 0; begin < rows.size(); begin = end) {
      const Supernode& ancestor = analysis_.supernodes[analysis_.supernode_of[rows[begin]]];
      const std::size_t first_position = scratch.positions.size();
      for (; end < rows.size() && rows[end] < ancestor.end_column(); ++end)
        scratch.positions.push_back(rows[end] - ancestor.first_column);
      const NodeId* const below = analysis_.rows_of(ancestor).data();
      for (std::size_t i = end, at = 0; i < rows.size(); ++i) {
        while (below[at] < rows[i]) ++at;
        scratch.positions.push_back(static_cast<std::uint32_t>(ancestor.width + at));
      }
      scratch.segments.push_back({{begin, end}, &ancestor, first_position});
    }
  }

  // Leaves the panel 0.
  void take_multipliers(const Supernode& own, InversionScratch& scratch) const {
    const DenseBlock panel = ldl_.panel_of(own);
    scratch.multipliers.assign(panel.data, panel.column(own.width));
    scratch.transposed.resize(std::size_t{own.width} * own.below);
    for (std::size_t i = 0; i < own.below; ++i) {
      for (std::size_t p = 0; p < own.width; ++p)
        scratch.transposed[i * own.width + p] = panel(own.width + i, p);
    }
    std::fill(panel.data, panel.column(own.width), 0);
  }

  // Puts R s, over the rows below the diagonal block, into one tile of those rows.
  void multiply(const Supernode& own, InversionScratch& shared, Range tile,
                std::vector<double>& storage) const {
    storage.resize(tile.size() * own.below);
    const DenseBlock known{storage.data(), tile.size(), own.below, tile.size()};
    for (const Segment& segment : shared.segments) {
      const DenseBlock source = ldl_.panel_of(*segment.ancestor);
      const auto position = [&, own_positions =
                                    &shared.positions[segment.first_position]](std::size_t row) {
        return own_positions[row - segment.rows.begin];
      };
      for (std::size_t j = segment.rows.begin; j < std::min(segment.rows.end, tile.end); ++j) {
        const double* const column = source.column(position(j));
        for (std::size_t i = std::max(j + 1, tile.begin); i < tile.end; ++i)
          known(i - tile.begin, j) = column[position(i)];
        if (j < tile.begin) continue;
        known(j - tile.begin, j) = 0;
        for (std::size_t i = j + 1; i < own.below; ++i)
          known(j - tile.begin, i) = column[position(i)];
      }
    }
    dense_.subtract_product(
        ldl_.panel_of(own).row_range(own.width + tile.begin, own.width + tile.end), known,
        {shared.transposed.data(), own.width, own.below, own.width});
  }

  // Within the diagonal block, each column needs the later ones.
  void finish_columns(const Supernode& own, const InversionScratch& scratch) const {
    const DenseBlock panel = ldl_.panel_of(own);
    const std::size_t rows = panel.rows - 1;
    for (std::size_t p = own.width; p-- > 0;) {
      const double* const multipliers = &scratch.multipliers[p * panel.stride];
      double* const y = panel.column(p);
      for (std::size_t q = p + 1; q < own.width; ++q) {
        y[q] -= add_and_multiply(panel.column(q) + q + 1, multipliers + q + 1, rows - q - 1,
                                 -multipliers[q], y + q + 1);
      }
      const double common = ldl_.inverse_pivots[own.first_column + p] +
                            std::inner_product(y + p + 1, y + rows, multipliers + p + 1, 0.0) / 2;
      for (std::size_t i = p + 1; i < rows; ++i) y[i] += common;
    }
  }

  const SupernodalLdl& ldl_;
  const Analysis& analysis_;
  DenseKernels dense_;
  /// By worker.
  std::vector<Padded<InversionScratch>> scratch_;
};

}  // namespace

void invert_selected(const Team& team, SupernodalLdl& ldl) {
  Inverter inverter(team, ldl);
  const std::size_t levels = ldl.analysis->levels();
  for (std::size_t level = levels; level-- > 0;) {
    run_level(team, *ldl.analysis, level,
              [&](const Group& group, const Crew& crew) { inverter.invert(group, crew); });
    report_progress(1 - static_cast<double>(level) / static_cast<double>(levels));
  }
}

}  // namespace lgrass::detail
