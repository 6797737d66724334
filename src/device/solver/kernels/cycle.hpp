// The steps of the cycle, which multilevel/kernels/cycle.hpp describes.
#pragma once

#include "device/runtime/gpu.hpp"
#include "device/solver/kernels/views.hpp"

namespace lgrass::detail {

/// One level's vectors.
template <class Real>
struct LevelVectors {
  Real* b;
  /// The first smoothing's result. All levels share it.
  Real* smoothed;
  /// What that leaves of b.
  Real* residual;
  Real* x;
  /// The logarithm of the lanes.
  unsigned shift;
};

template <class Weight, class Real>
struct CycleKernels {
  /// These two make b and smooth it: from the finer level's residual, and from the first visit's x.
  static void start_visit(Gpu& gpu, const DeviceLevel<Weight>& level, const Real* finer_residual,
                          const LevelVectors<Real>& vectors);
  static void start_second_visit(Gpu& gpu, const DeviceLevel<Weight>& level,
                                 const LevelVectors<Real>& vectors);
  /// On a last level, it also smooths again, and so makes x.
  static void find_residual(Gpu& gpu, const DeviceLevel<Weight>& level,
                            const LevelVectors<Real>& vectors, bool is_last);
  /// Adds the coarser level's solution and smooths again, which makes x.
  static void end_visit(Gpu& gpu, const DeviceLevel<Weight>& level, const Real* coarse,
                        const LevelVectors<Real>& vectors);
};

/// The two ends of a cycle. Each restricts the finer level's residual to b, and solves for x.
template <class Real>
struct CoarsestKernels {
  static void apply_dense(Gpu& gpu, const LevelPattern& level, const double* matrix,
                          const Real* finer_residual, const LevelVectors<Real>& vectors);
  static void apply_factor(Gpu& gpu, const LevelPattern& level, const DeviceFactor& factor,
                           const Real* finer_residual, const LevelVectors<Real>& vectors);
};

}  // namespace lgrass::detail
