#include "host/multilevel/levels/new_values.hpp"

namespace lgrass::detail {
namespace {

// Of one row, in doubles, since a float could lose a small excess.
struct RowTotals {
  double excess;
  /// The sum of the finest level's diagonals.
  double mass;
  /// The smoother's diagonal, over the reference's.
  double growth;
};

struct Worst {
  double scaled_condition = 1;
  double drift = 1;

  Worst& operator+=(const Worst& other) {
    scaled_condition = std::max(scaled_condition, other.scaled_condition);
    drift = std::max(drift, other.drift);
    return *this;
  }
};

template <class Weight>
class Revaluer {
 public:
  Revaluer(const Team& team, const Levels<Weight>& reference, const GalerkinMap& map,
           Levels<Weight>& all)
      : team_(team), reference_(reference), map_(map), all_(all) {}

  Worst run(const Laplacian& matrix) {
    Worst worst;
    for (std::size_t depth = 0; depth < reference_.levels.size(); ++depth) {
      Level<Weight>& level =
          all_.levels.emplace_back(Level<Weight>::like(reference_.levels[depth]));
      finer_totals_ = std::exchange(totals_, Array<RowTotals>(level.rows));
      std::fill_n(totals_.data(), kSlice, RowTotals{});
      std::vector<Worst> parts(level.blocks());
      team_.for_local_tasks(level.blocks(), [&](std::size_t block, std::size_t /*worker*/) {
        level.clear_values(level.slices_of(block));
        parts[block] = depth == 0 ? fill_finest(matrix, block) : fill_coarse(depth, block);
      });
      for (const Worst& part : parts) worst += part;
    }
    return reference_.coarsest ? worst += factor_coarsest() : worst;
  }

 private:
  using Row = typename SlicedMatrix<Weight>::Row;

  // A light edge that became 0 in floats would hide how nearly it cuts the graph.
  static Weight stored(double weight) {
    if constexpr (std::is_same_v<Weight, float>)
      return std::max(static_cast<float>(weight), std::numeric_limits<float>::min());
    return static_cast<Weight>(weight);
  }

  // A row's arcs were stored in their own order, each in the lower or in the upper part.
  Worst fill_finest(const Laplacian& matrix, std::size_t block) {
    Level<Weight>& level = all_.levels[0];
    const double scale = all_.sqrt_scale * all_.sqrt_scale;
    const Range slices = level.slices_of(block);
    Worst worst;
    for (std::size_t row = kSlice * slices.begin; row < kSlice * slices.end; ++row) {
      const NodeId node = all_.node_at[row];
      if (node == kNoNode) continue;
      Row lower = level.lower.row(row);
      Row upper = level.upper.row(row);
      double lagging = 0;
      for (std::size_t arc = matrix.offsets[node]; arc < matrix.offsets[node + 1]; ++arc) {
        const double weight = scale * matrix.weights[arc];
        if (lower.at < lower.end &&
            all_.node_at[level.lower.index[lower.at]] == matrix.neighbours[arc]) {
          level.lower.weight[lower.at] = stored(weight);
          lower.at += lower.stride;
        } else {
          level.upper.weight[upper.at] = stored(weight);
          lagging += level.upper.index[upper.at] >= level.rows ? weight : 0;
          upper.at += upper.stride;
        }
      }
      const double volume = scale * matrix.volumes[node];
      const double excess = scale * std::max(matrix.excess[node], 0.0);
      level.set_diagonal(row, scale * matrix.excess[node], volume + excess, lagging);
      totals_[row] = {excess, volume + excess, growth_of(0, row)};
      if (volume > 0) check_unaggregated(0, row, worst);
    }
    return worst;
  }

  Worst fill_coarse(std::size_t depth, std::size_t block) {
    const Level<Weight>& level = all_.levels[depth];
    const BlockSums places(level, block);
    std::vector<double> sums(places.count());
    // By row: the most that an edge within its aggregate has become lighter.
    std::vector<Weight> shrinkage(places.rows.size());
    for (std::size_t part = 0; part < 2; ++part) {
      const Weight* const weights = all_.levels[depth - 1].part(part).weight.data();
      const Weight* const before = reference_.levels[depth - 1].part(part).weight.data();
      for (const auto [entry, target] : map_.blocks[depth][block].sums[part])
        sums[target] += weights[entry];
      for (const auto [entry, target] : map_.blocks[depth][block].inner_edges[part])
        shrinkage[target] = std::max(shrinkage[target], before[entry] / weights[entry]);
    }
    Worst worst;
    for (std::size_t row = places.rows.begin; row < places.rows.end; ++row) {
      RowTotals own{sums[places.of_row(row)], 0, 0};
      level.restriction.for_entries(row, [&](std::size_t /*entry*/, std::uint32_t member) {
        const RowTotals& part = finer_totals_[member];
        own = {own.excess + part.excess, own.mass + part.mass, std::max(own.growth, part.growth)};
      });
      double volume = 0;
      double lagging = 0;
      for (std::size_t part = 0; part < 2; ++part) {
        level.part(part).for_entries(row, [&](std::size_t entry, std::uint32_t far) {
          const double weight = sums[places.of_entry(part, entry)];
          level.part(part).weight[entry] = static_cast<Weight>(weight);
          volume += weight;
          lagging += far >= level.rows ? weight : 0;
        });
      }
      const double diagonal = volume + own.excess;
      all_.levels[depth].set_diagonal(row, own.excess, diagonal, lagging);
      totals_[row] = {own.excess, own.mass, growth_of(depth, row)};
      worst +=
          {diagonal > 0 ? own.mass / diagonal : 0, own.growth * shrinkage[row - places.rows.begin]};
      if (volume > 0) check_unaggregated(depth, row, worst);
    }
    return worst;
  }

  double growth_of(std::size_t depth, std::size_t row) const {
    const double inverse = all_.levels[depth].inverse[row];
    return inverse > 0 ? reference_.levels[depth].inverse[row] / inverse : 0;
  }

  // The smoother alone solves for such a node, as long as its excess is much of its diagonal.
  void check_unaggregated(std::size_t depth, std::size_t row, Worst& worst) const {
    const Level<Weight>& level = all_.levels[depth];
    const Level<Weight>& before = reference_.levels[depth];
    const bool is_last = depth + 1 == reference_.levels.size();
    if (is_last ? reference_.coarsest.has_value() : level.prolongation[row] != 0) return;
    const double share_before = before.excess[row] * before.inverse[row];
    const double share = level.excess[row] * level.inverse[row];
    if (share_before > 0) worst += {1, share > 0 ? share_before / share : HUGE_VAL};
  }

  Worst factor_coarsest() {
    const Level<Weight>& level = all_.levels.back();
    CoarsestSolver::DenseLevel dense;
    dense.rows = reference_.coarsest->rows();
    const std::size_t size = dense.rows.size();
    std::vector<std::size_t> place(level.rows);
    for (std::size_t i = 0; i < size; ++i) place[dense.rows[i]] = i;
    dense.weights.resize(size * size);
    std::vector<double> masses(level.rows);
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint32_t row = dense.rows[i];
      dense.excess.push_back(totals_[row].excess);
      masses[row] = totals_[row].mass;
      level.upper.for_entries(row, [&](std::size_t entry, std::uint32_t far) {
        dense.weights[i * size + place[far]] += level.upper.weight[entry];
      });
    }
    all_.coarsest.emplace(dense).template solve<1>(masses.data(), 1, masses.data());
    return {*std::max_element(masses.begin(), masses.end()), 1};
  }

  const Team& team_;
  const Levels<Weight>& reference_;
  const GalerkinMap& map_;
  Levels<Weight>& all_;
  /// By row, of the level at hand and of the one before.
  Array<RowTotals> totals_;
  Array<RowTotals> finer_totals_;
};

}  // namespace

template <class Weight>
RevaluedLevels<Weight> with_new_values(const Team& team, const Levels<Weight>& reference,
                                       const GalerkinMap& map, const Laplacian& matrix,
                                       double sqrt_scale) {
  RevaluedLevels<Weight> result;
  result.levels.node_at = reference.node_at;
  result.levels.sqrt_scale = sqrt_scale;
  const Worst worst = Revaluer<Weight>(team, reference, map, result.levels).run(matrix);
  result.scaled_condition = worst.scaled_condition;
  result.drift = worst.drift;
  return result;
}

template RevaluedLevels<float> with_new_values(const Team&, const Levels<float>&,
                                               const GalerkinMap&, const Laplacian&, double);
template RevaluedLevels<double> with_new_values(const Team&, const Levels<double>&,
                                                const GalerkinMap&, const Laplacian&, double);

}  // namespace lgrass::detail
