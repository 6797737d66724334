#include "device/solver/kernels/passes.hpp"

#include "device/primitives/thrust.cuh"

namespace lgrass::detail {
namespace {

constexpr std::uint32_t kPadding = ~0U;

struct Item {
  __device__ Item(std::size_t index, unsigned shift)
      : row(static_cast<std::uint32_t>(index) >> shift),
        lane(static_cast<std::uint32_t>(index) & ((1U << shift) - 1)) {}

  std::uint32_t row;
  std::uint32_t lane;
};

template <class Real>
struct FromPacked {
  const std::uint32_t* node_at;
  const Real* packed;
  unsigned count;
  unsigned shift;

  __device__ Real operator()(std::size_t i) const {
    const Item item(i, shift);
    const std::uint32_t node = node_at[item.row];
    return node != kPadding && item.lane < count ? packed[node * count + item.lane] : 0;
  }
};

template <class Real>
struct Pack {
  const std::uint32_t* node_at;
  const Real* by_row;
  Real* packed;
  unsigned count;
  unsigned shift;

  __device__ void operator()(std::size_t i) const {
    const Item item(i, shift);
    const std::uint32_t node = node_at[item.row];
    if (node != kPadding && item.lane < count) packed[node * count + item.lane] = by_row[i];
  }
};

struct AdaptIndex {
  LevelPattern level;

  __device__ void operator()(std::size_t entry) const {
    std::uint32_t& index = level.matrix.index[entry];
    // A slice that is stored by rows starts with their lengths, which name no row.
    const std::uint32_t row = index = min(min(index, index - level.rows), level.rows - 1);
    if (level.coarse_index != nullptr) level.coarse_index[entry] = level.prolongation[row];
  }
};

template <class Weight, class Real>
struct Scaled {
  const Weight* inverse;
  const Real* b;
  unsigned shift;

  __device__ Real operator()(std::size_t i) const {
    const Item item(i, shift);
    return item.row < kSliceRows ? 0 : inverse[item.row] * b[i];
  }
};

}  // namespace

template <class Real>
void VectorPasses<Real>::to_rows(Gpu& gpu, const RowMap& map, const Real* packed, unsigned count,
                                 Real* by_row, unsigned shift) {
  tabulate(gpu, by_row, map.rows << shift, FromPacked<Real>{map.node_at, packed, count, shift},
           kSolving);
}

template <class Real>
void VectorPasses<Real>::from_rows(Gpu& gpu, const RowMap& map, const Real* by_row, unsigned shift,
                                   Real* packed, unsigned count) {
  launch_for_each(gpu, map.rows << shift, Pack<Real>{map.node_at, by_row, packed, count, shift},
                  kSolving);
}

void adapt_indices(Gpu& gpu, const LevelPattern& level, std::size_t entries) {
  launch_for_each(gpu, entries, AdaptIndex{level}, kSolving);
}

template <class Weight, class Real>
void scale_by_inverse(Gpu& gpu, const DeviceLevel<Weight>& level, const Real* b, Real* x,
                      unsigned shift) {
  tabulate(gpu, x, level.rows << shift, Scaled<Weight, Real>{level.inverse, b, shift}, kSolving);
}

template struct VectorPasses<float>;
template struct VectorPasses<double>;
template void scale_by_inverse(Gpu&, const DeviceLevel<float>&, const float*, float*, unsigned);
template void scale_by_inverse(Gpu&, const DeviceLevel<float>&, const double*, double*, unsigned);
template void scale_by_inverse(Gpu&, const DeviceLevel<double>&, const double*, double*, unsigned);

}  // namespace lgrass::detail
