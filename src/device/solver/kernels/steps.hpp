// The steps of conjugate gradients. Each kernel's last block records its sums in the lanes, which
// stay on the device, so the next kernel can follow without the host.
#pragma once

#include "device/runtime/gpu.hpp"
#include "device/solver/kernels/views.hpp"
#include "host/linear/cg_lane.hpp"

namespace lgrass::detail {

/// A sum of products, and the largest magnitude of some entries.
struct alignas(16) Measure {
  double product;
  double largest;
};

enum class Verdict : std::uint8_t { running, converged, fell_short };

/// x and all sums are doubles.
template <class Real>
struct CgVectors {
  Real* r;
  /// The product A p overwrites it.
  Real* z;
  Real* p;
  double* x;
  unsigned shift;
  /// As in Levels.
  double sqrt_scale;
  CgLane* lanes;
  /// By lane, under `stopping`. Null where the host decides which lanes go on.
  Verdict* verdicts;
  Stopping stopping;
  /// For sum_over_grid(), in a grid of up to blocks_for_rows().
  Measure* partials;
  unsigned* blocks_ended;
};

template <class Real>
struct CgKernels {
  /// From the right-hand sides in r.
  static void start(Gpu& gpu, const DeviceLevel<Real>& level, const CgVectors<Real>& cg);
  /// Records z. For the diagonal, it also makes z.
  static void record_preconditioned(Gpu& gpu, const DeviceLevel<Real>& level,
                                    const CgVectors<Real>& cg, bool is_diagonal);
  static void advance(Gpu& gpu, const DeviceLevel<Real>& level, const CgVectors<Real>& cg,
                      const StepRule& rule);
  /// Writes p'Dp for each lane.
  static void direction_mass(Gpu& gpu, const DeviceLevel<Real>& level, const CgVectors<Real>& cg,
                             double* masses);
};

}  // namespace lgrass::detail
