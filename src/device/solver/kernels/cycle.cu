// A visit to a level is three launches, each of which takes all its rows at once. Within a launch
// no row reads what another writes.
#include "device/solver/kernels/cycle.hpp"

#include "device/solver/kernels/rows.cuh"
#include "host/multilevel/levels/polynomial.hpp"

namespace lgrass::detail {
namespace {

template <class Real, class Finish>
__device__ void restrict_rows(const LevelPattern& level, const Real* finer_residual, unsigned shift,
                              const Finish& finish) {
  const LaneOf<const Real> residual(finer_residual, shift);
  sum_rows<Real>(
      level.restriction, shift,
      [&](std::uint32_t, std::uint32_t member, std::size_t) { return residual[member]; }, finish);
}

// A step of Jacobi's method from 0.
template <class Weight, class Real>
__device__ void set_rhs(const DeviceLevel<Weight>& level, const LevelVectors<Real>& vectors,
                        std::uint32_t row, Real value) {
  LaneOf<Real>(vectors.b, vectors.shift)[row] = value;
  LaneOf<Real>(vectors.smoothed, vectors.shift)[row] = value * level.inverse[row];
}

template <class Weight, class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    restrict_and_smooth(DeviceLevel<Weight> level, const Real* finer_residual,
                        LevelVectors<Real> vectors) {
  restrict_rows(level, finer_residual, vectors.shift,
                [&](std::uint32_t row, Real sum) { set_rhs(level, vectors, row, sum); });
}

template <class Weight, class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    recur_and_smooth(DeviceLevel<Weight> level, LevelVectors<Real> vectors) {
  const LaneOf<Real> b(vectors.b, vectors.shift);
  multiply_rows(level, vectors.shift, LaneOf<Real>(vectors.x, vectors.shift),
                [&](std::uint32_t row, Real product) {
                  set_rhs(level, vectors, row,
                          static_cast<Real>(kShareOfRhs) * b[row] -
                              static_cast<Real>(kShareOfProduct) * product);
                });
}

// With S for the smoother's diagonal, S y is b, and so the residual of y is (S - A) y.
template <class Weight, class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    smoothed_residual(DeviceLevel<Weight> level, LevelVectors<Real> vectors, bool is_last) {
  const LaneOf<Real> y(vectors.smoothed, vectors.shift);
  const LaneOf<Real> result(is_last ? vectors.x : vectors.residual, vectors.shift);
  sum_rows<Real>(
      level.matrix, vectors.shift,
      [&](std::uint32_t, std::uint32_t index, std::size_t entry) {
        return level.weight[entry] * y[index];
      },
      [&](std::uint32_t row, Real sum) {
        const Real residual = level.damping[row] * y[row] + sum;
        result[row] = is_last ? y[row] + residual * level.inverse[row] : residual;
      });
}

// S x = b + (S - A)(y + P c). The residual has the term of y, and that of P c is gathered straight
// from the coarse vector, so the prolongation needs no launch.
template <class Weight, class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    correct_and_smooth(DeviceLevel<Weight> level, const Real* coarse, LevelVectors<Real> vectors) {
  const LaneOf<const Real> c(coarse, vectors.shift);
  const LaneOf<Real> b(vectors.b, vectors.shift);
  const LaneOf<Real> residual(vectors.residual, vectors.shift);
  const LaneOf<Real> x(vectors.x, vectors.shift);
  DeviceRows to_coarse = level.matrix;
  to_coarse.index = level.coarse_index;
  sum_rows<Real>(
      to_coarse, vectors.shift,
      [&](std::uint32_t, std::uint32_t far, std::size_t entry) {
        return level.weight[entry] * c[far];
      },
      [&](std::uint32_t row, Real sum) {
        const Real own = level.damping[row] * c[level.prolongation[row]];
        x[row] = (b[row] + residual[row] + (own + sum)) * level.inverse[row];
      });
}

template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    restrict_residual(LevelPattern level, const Real* finer_residual, LevelVectors<Real> vectors) {
  const LaneOf<Real> b(vectors.b, vectors.shift);
  restrict_rows(level, finer_residual, vectors.shift,
                [&](std::uint32_t row, Real sum) { b[row] = sum; });
}

// A warp takes a row. The block shares b a tile at a time, with a barrier on either side of its
// use.
template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    dense_product(const double* matrix, std::uint32_t size, LevelVectors<Real> vectors) {
  constexpr unsigned kTile = 4096;
  __shared__ double tile[kTile];
  const unsigned shift = vectors.shift;
  const std::uint32_t row = blockIdx.x * kLongRowsPerBlock + threadIdx.x / kWarp;
  const Real* const b = vectors.b + (kSliceRows << shift);
  double sum = 0;
  for (unsigned first = 0; first < size << shift; first += kTile) {
    const unsigned count = min(kTile, (size << shift) - first);
    for (unsigned i = threadIdx.x; i < count; i += kSolverThreads) tile[i] = b[first + i];
    __syncthreads();
    const double* entry =
        matrix + min(row, size - 1) * size + ((first + threadIdx.x % kWarp) >> shift);
    for (unsigned i = threadIdx.x % kWarp; i < count; i += kWarp, entry += kWarp >> shift)
      sum = fma(*entry, tile[i], sum);
    __syncthreads();
  }
  sum = sum_over_warp(sum, shift);
  if (row < size && threadIdx.x % kWarp >> shift == 0)
    LaneOf<Real>(vectors.x, shift)[kSliceRows + row] = static_cast<Real>(sum);
}

// A thread keeps one item, and publishes it when its turn comes. A barrier follows each write, and
// another parts the two substitutions, which write the same places.
template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    substitute(DeviceFactor factor, LevelVectors<Real> vectors) {
  __shared__ double published[kSolverThreads];
  const LaneOf<double> known(published, vectors.shift);
  const std::uint32_t size = factor.size;
  const std::uint32_t own = threadIdx.x >> vectors.shift;
  const bool has_row = own < size;
  double value = has_row ? LaneOf<Real>(vectors.b, vectors.shift)[factor.rows[own]] : 0;
  for (std::uint32_t i = 0; i < size; ++i) {
    if (own == i) known[i] = value;
    __syncthreads();
    if (has_row && own > i) value += factor.multipliers[i * size + own] * known[i];
  }
  if (has_row) value *= factor.inverse_pivots[own];
  __syncthreads();
  for (std::uint32_t i = size; i-- > 0;) {
    if (own == i) known[i] = value;
    __syncthreads();
    if (own < i) value += factor.multipliers[i * size + own] * known[i];
  }
  if (has_row)
    LaneOf<Real>(vectors.x, vectors.shift)[factor.rows[own]] =
        static_cast<Real>(kLargestEigenvalue * value);
}

}  // namespace

template <class Weight, class Real>
void CycleKernels<Weight, Real>::start_visit(Gpu& gpu, const DeviceLevel<Weight>& level,
                                             const Real* finer_residual,
                                             const LevelVectors<Real>& vectors) {
  launch_on_rows<restrict_and_smooth<Weight, Real>>(gpu, level.restriction, vectors.shift, level,
                                                    finer_residual, vectors);
}

template <class Weight, class Real>
void CycleKernels<Weight, Real>::start_second_visit(Gpu& gpu, const DeviceLevel<Weight>& level,
                                                    const LevelVectors<Real>& vectors) {
  launch_on_rows<recur_and_smooth<Weight, Real>>(gpu, level.matrix, vectors.shift, level, vectors);
}

template <class Weight, class Real>
void CycleKernels<Weight, Real>::find_residual(Gpu& gpu, const DeviceLevel<Weight>& level,
                                               const LevelVectors<Real>& vectors, bool is_last) {
  launch_on_rows<smoothed_residual<Weight, Real>>(gpu, level.matrix, vectors.shift, level, vectors,
                                                  is_last);
}

template <class Weight, class Real>
void CycleKernels<Weight, Real>::end_visit(Gpu& gpu, const DeviceLevel<Weight>& level,
                                           const Real* coarse, const LevelVectors<Real>& vectors) {
  launch_on_rows<correct_and_smooth<Weight, Real>>(gpu, level.matrix, vectors.shift, level, coarse,
                                                   vectors);
}

template <class Real>
void CoarsestKernels<Real>::apply_dense(Gpu& gpu, const LevelPattern& level, const double* matrix,
                                        const Real* finer_residual,
                                        const LevelVectors<Real>& vectors) {
  launch_on_rows<restrict_residual<Real>>(gpu, level.restriction, vectors.shift, level,
                                          finer_residual, vectors);
  const std::uint32_t size = level.rows - kSliceRows;
  launch<dense_product<Real>>(gpu, divide_up(size, kLongRowsPerBlock), kSolverThreads, kSolving,
                              matrix, size, vectors);
}

template <class Real>
void CoarsestKernels<Real>::apply_factor(Gpu& gpu, const LevelPattern& level,
                                         const DeviceFactor& factor, const Real* finer_residual,
                                         const LevelVectors<Real>& vectors) {
  launch_on_rows<restrict_residual<Real>>(gpu, level.restriction, vectors.shift, level,
                                          finer_residual, vectors);
  launch<substitute<Real>>(gpu, 1, kSolverThreads, kSolving, factor, vectors);
}

template struct CycleKernels<float, float>;
template struct CycleKernels<float, double>;
template struct CycleKernels<double, double>;
template struct CoarsestKernels<float>;
template struct CoarsestKernels<double>;

}  // namespace lgrass::detail
