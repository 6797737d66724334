#include "device/solver/stored_levels.hpp"

#include <deque>

#include "device/runtime/parcel.hpp"
#include "device/solver/kernels/passes.hpp"

namespace lgrass::detail {
namespace {

static_assert(kSliceRows == kSlice && CoarsestSolver::kMostNodes * kMostLanes <= kSolverThreads);

std::uint32_t narrowed(std::size_t count) { return static_cast<std::uint32_t>(count); }

// Tells the kernels how to share out the rows of a matrix.
class RowPlan {
 public:
  template <class Weight>
  RowPlan(const SlicedMatrix<Weight>& matrix, std::size_t rows)
      : index_(matrix.index), slices_(rows / kSlice) {
    for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
      const Range entries = matrix.entries(slice);
      slices_[slice] = {narrowed(entries.begin / kSlice), narrowed(entries.size() / kSlice)};
      if (!matrix.is_row_major(slice)) continue;
      slices_[slice].width = SliceExtent::kLong;
      for (std::size_t row = kSlice * slice; row < kSlice * (slice + 1); ++row) {
        const auto own = matrix.row(row);
        const LongRow listed{own.at, narrowed(own.end - own.at), narrowed(row)};
        (listed.count > kMostEntriesForWarp ? hubs_ : long_rows_).push_back(listed);
      }
    }
  }

  void add_to(Parcel& parcel, DeviceRows& rows) const {
    parcel.add(slices_, rows.slices);
    parcel.add(index_, rows.index);
    parcel.add(long_rows_, rows.long_rows);
    parcel.add(hubs_, rows.hubs);
    rows.rows = narrowed(kSlice * slices_.size());
    rows.long_row_count = narrowed(long_rows_.size());
    rows.hub_count = narrowed(hubs_.size());
  }

 private:
  Span<const std::uint32_t> index_;
  Array<SliceExtent> slices_;
  Array<LongRow> long_rows_;
  Array<LongRow> hubs_;
};

}  // namespace

// The levels below a dense one go up too, since new values may not allow a dense one.
template <class Weight>
StoredPattern::StoredPattern(Gpu& gpu, const Team& team, const Levels<Weight>& all)
    : levels(all.levels.size()) {
  Parcel parcel;
  std::deque<RowPlan> plans;
  for (std::size_t depth = 0; depth < levels.size(); ++depth) {
    const Level<Weight>& level = all.levels[depth];
    LevelPattern& copy = levels[depth];
    plans.emplace_back(level.upper, level.rows).add_to(parcel, copy.matrix);
    if (depth > 0)
      plans.emplace_back(level.restriction, level.rows).add_to(parcel, copy.restriction);
    parcel.add(level.prolongation, copy.prolongation);
    copy.rows = narrowed(level.rows);
    copy.is_visited_twice = level.is_visited_twice;
  }
  parcel.add(all.node_at, map.node_at);
  map.rows = levels[0].rows;
  map.nodes = map.rows - narrowed(std::count(all.node_at.begin(), all.node_at.end(), kNoNode));
  Bus bus(gpu, team);
  memory = parcel.send(bus);
  for (std::size_t depth = 0; depth < levels.size() && all.is_smoothed; ++depth) {
    const std::size_t entries = all.levels[depth].upper.weight.size();
    if (depth + 1 < levels.size())
      levels[depth].coarse_index = coarse_indices.emplace_back(gpu, entries).data();
    adapt_indices(gpu, levels[depth], entries);
  }
}

template <class Weight>
StoredLevels<Weight>::StoredLevels(Gpu& gpu, const Team& team, const Levels<Weight>& all,
                                   const StoredPattern& pattern)
    : levels(all.dense ? all.dense->depth + 1 : all.levels.size()),
      map(pattern.map),
      sqrt_scale(all.sqrt_scale),
      is_smoothed(all.is_smoothed) {
  Parcel parcel;
  for (std::size_t depth = 0; depth < levels.size(); ++depth) {
    const Level<Weight>& level = all.levels[depth];
    DeviceLevel<Weight>& copy = levels[depth];
    static_cast<LevelPattern&>(copy) = pattern.levels[depth];
    if (depth + 1 == levels.size() && (all.dense || all.coarsest)) break;
    parcel.add(level.upper.weight, copy.weight);
    parcel.add(level.excess, copy.excess);
    if (is_smoothed) parcel.add(level.damping, copy.damping);
    parcel.add(level.inverse, copy.inverse);
  }
  if (all.dense) {
    parcel.add(all.dense->matrix, dense);
  } else if (all.coarsest) {
    DeviceFactor& copy = factor.emplace();
    copy.size = narrowed(all.coarsest->rows().size());
    parcel.add(all.coarsest->rows(), copy.rows);
    parcel.add(all.coarsest->multipliers(), copy.multipliers);
    parcel.add(all.coarsest->inverse_pivots(), copy.inverse_pivots);
  }
  Bus bus(gpu, team);
  memory = parcel.send(bus);
}

template StoredPattern::StoredPattern(Gpu&, const Team&, const Levels<float>&);
template StoredPattern::StoredPattern(Gpu&, const Team&, const Levels<double>&);
template struct StoredLevels<float>;
template struct StoredLevels<double>;

}  // namespace lgrass::detail
