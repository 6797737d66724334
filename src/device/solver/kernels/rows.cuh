// Sums along the rows of a sliced matrix. A short row takes a thread for each lane, a long row a
// warp, and a hub the whole block, so that one long row does not hold up a launch.
#pragma once

#include "device/solver/kernels/sums.cuh"

namespace lgrass::detail {

/// A vector as one thread sees it: by row, in its own lane.
template <class T>
class LaneOf {
 public:
  __device__ LaneOf(T* items, unsigned shift)
      : first_(items + own_lane(shift)), row_bytes_(sizeof(T) << shift) {}
  __device__ T& operator[](std::uint32_t row) const {
    using Byte = std::conditional_t<std::is_const_v<T>, const char, char>;
    return *reinterpret_cast<T*>(reinterpret_cast<Byte*>(first_) + std::size_t{row} * row_bytes_);
  }

 private:
  T* first_;
  /// An address is then one multiply-add.
  unsigned row_bytes_;
};

/// The share of a long row that falls to thread `split` of `splits`.
template <class Sum, class Term>
__device__ Sum share_of_row(const std::uint32_t* index, LongRow listed, unsigned split,
                            unsigned splits, const Term& term) {
  Sum sum = 0;
#pragma unroll 2
  for (unsigned k = split; k < listed.count; k += splits)
    sum += term(listed.row, index[listed.first + k], listed.first + k);
  return sum;
}

/// Calls finish(row, sum) once for each lane of each row, on a thread of that lane. The sum is of
/// term(row, index, entry) along the row, with its padding. Every thread calls it, in a grid of
/// blocks_for_rows(). A block takes rows of one kind, and the longest start first.
template <class Real, class Term, class Finish>
__device__ void sum_rows(const DeviceRows& rows, unsigned shift, const Term& term,
                         const Finish& finish) {
  const std::uint32_t block = blockIdx.x - rows.hub_count;
  const std::uint32_t long_blocks =
      (rows.long_row_count + kLongRowsPerBlock - 1) / kLongRowsPerBlock;
  if (blockIdx.x < rows.hub_count) {
    const LongRow hub = rows.hubs[blockIdx.x];
    const unsigned split = threadIdx.x >> shift;
    // A running sum of so many floats would lose too much.
    const double sum = sum_over_block(
        share_of_row<double>(rows.index, hub, split, kSolverThreads >> shift, term), shift);
    if (split == 0) finish(hub.row, static_cast<Real>(sum));
  } else if (block < long_blocks) {
    const std::uint32_t place = block * kLongRowsPerBlock + threadIdx.x / kWarp;
    if (place >= rows.long_row_count) return;
    const LongRow listed = rows.long_rows[place];
    const unsigned split = threadIdx.x % kWarp >> shift;
    const Real sum =
        sum_over_warp(share_of_row<Real>(rows.index, listed, split, kWarp >> shift, term), shift);
    if (split == 0) finish(listed.row, sum);
  } else {
    const std::uint32_t row =
        kSliceRows + (((block - long_blocks) * kSolverThreads + threadIdx.x) >> shift);
    if (row >= rows.rows) return;
    const SliceExtent slice = rows.slices[row / kSliceRows];
    if (slice.width == SliceExtent::kLong) return;
    const std::size_t first = std::size_t{slice.first_column} * kSliceRows + row % kSliceRows;
    Real sum = 0;
#pragma unroll 4
    for (unsigned k = 0; k < slice.width; ++k) {
      const std::size_t entry = first + std::size_t{k} * kSliceRows;
      sum += term(row, rows.index[entry], entry);
    }
    finish(row, sum);
  }
}

/// For a kernel that calls sum_rows().
template <auto kKernel, class... Arguments>
void launch_on_rows(Gpu& gpu, const DeviceRows& rows, unsigned shift,
                    const Arguments&... arguments) {
  launch<kKernel>(gpu, blocks_for_rows(rows, shift), kSolverThreads, kSolving, arguments...);
}

/// finish(row, that row of A x). Differences are taken first, so that heavy edges do not cancel.
template <class Weight, class Real, class Finish>
__device__ void multiply_rows(const DeviceLevel<Weight>& level, unsigned shift, LaneOf<Real> x,
                              const Finish& finish) {
  sum_rows<Real>(
      level.matrix, shift,
      [&](std::uint32_t row, std::uint32_t index, std::size_t entry) {
        return level.weight[entry] * (x[index] - x[row]);
      },
      [&](std::uint32_t row, Real sum) { finish(row, level.excess[row] * x[row] - sum); });
}

}  // namespace lgrass::detail
