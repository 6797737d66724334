// Sums over a block and over the grid, for each lane apart. A thread's lane is the low bits of its
// number. Every order is fixed and no floating-point number is added atomically, so a run repeats.
// The loops are short, and unrolling them would spill registers.
#pragma once

#include <cub/warp/warp_reduce.cuh>

#include "device/runtime/launch.cuh"
#include "device/solver/kernels/views.hpp"
#include "host/linear/cg_lane.hpp"

namespace lgrass::detail {

__device__ inline unsigned own_lane(unsigned shift) { return threadIdx.x & ((1U << shift) - 1); }

struct Plus {
  template <class T>
  __device__ T operator()(const T& a, const T& b) const {
    return a + b;
  }
};

/// Every thread of the warp calls it, and gets its lane's sum.
template <class T>
__device__ T sum_over_warp(T own, unsigned shift) {
#pragma unroll
  for (unsigned distance = kWarp / 2; distance > 0; distance /= 2) {
    if (distance >> shift != 0) own += __shfl_xor_sync(kAllLanes, own, distance);
  }
  return own;
}

/// Every thread of the block calls it, and gets its lane's sum. Warp k sums lane k.
///
/// A barrier stands between the writes to each array and its reads. The other barrier, of this call
/// or of the next, stands between those reads and the next call's writes.
template <class T>
__device__ T sum_over_block(T own, unsigned shift) {
  static_assert(kSolverThreads >= kWarp * kMostLanes);
  using Reduce = cub::WarpReduce<T>;
  __shared__ T terms[kSolverThreads];
  __shared__ T totals[kMostLanes];
  __shared__ typename Reduce::TempStorage scratch[kMostLanes];
  terms[threadIdx.x] = own;
  __syncthreads();
  if (const unsigned lane = threadIdx.x / kWarp; lane >> shift == 0) {
    unsigned at = (threadIdx.x % kWarp << shift) + lane;
    T sum = terms[at];
#pragma unroll 1
    for (at += kWarp << shift; at < kSolverThreads; at += kWarp << shift) sum = sum + terms[at];
    sum = Reduce(scratch[lane]).Reduce(sum, Plus());
    if (threadIdx.x % kWarp == 0) totals[lane] = sum;
  }
  __syncthreads();
  return totals[own_lane(shift)];
}

/// Every thread of the grid calls it. The first threads of the block that ends last then call
/// finish(their lane's sum). `partials` has room for each block's lanes, and `*ended` is 0 before
/// and after.
///
/// A block's sums are fenced before it counts itself, and the last block fences after counting and
/// reads past its cache. So that block sees them all. No block waits for another.
template <class T, class Finish>
__device__ void sum_over_grid(T own, unsigned shift, T* partials, unsigned* ended,
                              const Finish& finish) {
  __shared__ bool is_last;
  own = sum_over_block(own, shift);
  if (threadIdx.x >> shift == 0) {
    partials[(blockIdx.x << shift) + threadIdx.x] = own;
    __threadfence();
  }
  __syncthreads();
  if (threadIdx.x == 0) is_last = atomicInc(ended, gridDim.x - 1) == gridDim.x - 1;
  __syncthreads();
  if (!is_last) return;
  __threadfence();
  T sum{};
#pragma unroll 1
  for (unsigned at = threadIdx.x; at < gridDim.x << shift; at += kSolverThreads)
    sum = sum + load_uncached(partials + at);
  sum = sum_over_block(sum, shift);
  if (threadIdx.x >> shift == 0) finish(sum);
}

}  // namespace lgrass::detail
