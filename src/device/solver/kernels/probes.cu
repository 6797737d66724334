#include "device/solver/kernels/probes.hpp"

#include "device/solver/kernels/rows.cuh"
#include "host/linear/local_edge.hpp"
#include "host/multilevel/levels/stochastic_rounding.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kProbing = "probing";
static_assert(kMostLanes == 1U << kProbeShift);

// Both ends of an edge have the same weight, so the currents cancel but for the rounding of sums.
template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    probe_currents(DeviceLevel<Real> level, const NodeId* node_at, Random signs, Real* currents,
                   Real* rhs) {
  const unsigned lane = own_lane(kProbeShift);
  sum_rows<double>(
      level.matrix, kProbeShift,
      [&](std::uint32_t row, std::uint32_t index, std::size_t entry) {
        const Real current = sqrt(level.weight[entry]);
        return (sign_bits(signs, node_at[row], node_at[index]) >> lane & 1) != 0 ? current
                                                                                 : -current;
      },
      [&](std::uint32_t row, double sum) {
        const std::uint32_t item = (row << kProbeShift) + lane;
        currents[item] = rhs[item] = round_stochastically<Real>(sum, node_at[row]);
      });
}

__device__ LocalEdge local_edge(const ProbedEdges& edges, std::size_t edge) {
  const Ends ends = edges.ends[edge];
  return {edges.weights[edge], edges.volumes[ends.u], edges.volumes[ends.v]};
}

// Eight threads take an edge. All threads reach the shuffles, whether or not they have one.
template <class Real>
__global__ void __launch_bounds__(kBlockThreads)
    edge_energies(ProbedEdges edges, const Real* all_currents, const double* all_potentials,
                  double sqrt_scale) {
  const LaneOf<const Real> currents(all_currents, kProbeShift);
  const LaneOf<const double> potentials(all_potentials, kProbeShift);
  const std::size_t edge = (std::size_t{blockIdx.x} * kBlockThreads + threadIdx.x) >> kProbeShift;
  double energy = 0;
  if (edge < edges.count) {
    const LocalEdge local = local_edge(edges, edge);
    const std::uint32_t u = edges.row_of[edges.ends[edge].u];
    const std::uint32_t v = edges.row_of[edges.ends[edge].v];
    const double local_drop = local.drop_from_u() * currents[u] - local.drop_from_v() * currents[v];
    const double rest = sqrt(edges.weights[edge]) *
                        (sqrt_scale * (potentials[u] - potentials[v]) - local_drop / sqrt_scale);
    if (!local.is_nearly_bridge()) energy = rest * rest;
  }
  for (unsigned distance = kMostLanes / 2; distance > 0; distance /= 2)
    energy += __shfl_xor_sync(kAllLanes, energy, distance);
  if (edge < edges.count && own_lane(kProbeShift) == 0) edges.sums[edge] += energy;
}

struct NumberRow {
  RowMap map;
  std::uint32_t* row_of;

  __device__ void operator()(std::size_t row) const {
    if (map.node_at[row] < map.nodes) row_of[map.node_at[row]] = static_cast<std::uint32_t>(row);
  }
};

struct FinishLeverage {
  ProbedEdges edges;
  double probes;

  __device__ void operator()(std::size_t edge) const {
    edges.sums[edge] = local_edge(edges, edge).leverage(edges.sums[edge] / probes);
  }
};

}  // namespace

template <class Real>
void ProbeKernels<Real>::inject_currents(Gpu& gpu, const DeviceLevel<Real>& level,
                                         const RowMap& map, const Random& signs, Real* currents,
                                         Real* rhs) {
  launch_on_rows<probe_currents<Real>>(gpu, level.matrix, kProbeShift, level, map.node_at, signs,
                                       currents, rhs);
}

template <class Real>
void ProbeKernels<Real>::add_energies(Gpu& gpu, const ProbedEdges& edges, const Real* currents,
                                      const double* potentials, double sqrt_scale) {
  launch<edge_energies<Real>>(gpu, divide_up(edges.count * kMostLanes, kBlockThreads),
                              kBlockThreads, kProbing, edges, currents, potentials, sqrt_scale);
}

void number_rows(Gpu& gpu, const RowMap& map, const ProbedEdges& edges) {
  launch_for_each(gpu, map.rows, NumberRow{map, edges.row_of}, kProbing);
}

void finish_leverages(Gpu& gpu, const ProbedEdges& edges, std::size_t probes) {
  launch_for_each(gpu, edges.count, FinishLeverage{edges, static_cast<double>(probes)}, kProbing);
}

template struct ProbeKernels<float>;
template struct ProbeKernels<double>;

}  // namespace lgrass::detail
