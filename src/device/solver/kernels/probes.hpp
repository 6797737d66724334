// The passes around the solves of a leverage estimate. Their vectors have kMostLanes lanes.
#pragma once

#include "device/runtime/gpu.hpp"
#include "device/solver/kernels/views.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/random.hpp"

namespace lgrass::detail {

inline constexpr unsigned kProbeShift = 3;

/// A graph's edges, and the sum of each.
struct ProbedEdges {
  const Ends* ends;
  const double* weights;
  /// These two are by node.
  const double* volumes;
  std::uint32_t* row_of;
  double* sums;
  std::size_t count;
};

template <class Real>
struct ProbeKernels {
  /// Writes the probes' currents, in the level's units, into both vectors.
  static void inject_currents(Gpu& gpu, const DeviceLevel<Real>& level, const RowMap& map,
                              const Random& signs, Real* currents, Real* rhs);
  /// Adds the energy of the rest of each drop. `sqrt_scale` is that of Levels.
  static void add_energies(Gpu& gpu, const ProbedEdges& edges, const Real* currents,
                           const double* potentials, double sqrt_scale);
};

/// Writes `row_of`.
void number_rows(Gpu& gpu, const RowMap& map, const ProbedEdges& edges);
/// Turns each sum into a leverage.
void finish_leverages(Gpu& gpu, const ProbedEdges& edges, std::size_t probes);

}  // namespace lgrass::detail
