// A lane's scalars are read as a kernel begins, and written only by its last block, when every
// other block has ended. sums.cuh says how that block knows.
#include "device/solver/kernels/steps.hpp"

#include "device/solver/kernels/rows.cuh"

namespace lgrass::detail {

__device__ inline Measure operator+(const Measure& a, const Measure& b) {
  return {a.product + b.product, fmax(a.largest, b.largest)};
}

__device__ inline Measure load_uncached(const Measure* measure) {
  const double2 both = __ldcg(reinterpret_cast<const double2*>(measure));
  return {both.x, both.y};
}

namespace {

// Enough to fill any GPU. It is a constant, so that the order of the sums is the same on all.
constexpr std::size_t kMostBlocks = 1024;

template <class Real>
__device__ bool is_active(const CgVectors<Real>& cg, const StepRule& rule, unsigned lane) {
  return rule.has(lane) && (cg.verdicts == nullptr || cg.verdicts[lane] == Verdict::running);
}

template <class Real>
__device__ void judge(const CgVectors<Real>& cg, unsigned lane) {
  if (cg.verdicts == nullptr) return;
  const CgLane& own = cg.lanes[lane];
  cg.verdicts[lane] = own.wants_step(cg.stopping)      ? Verdict::running
                      : own.has_converged(cg.stopping) ? Verdict::converged
                                                       : Verdict::fell_short;
}

// Sums measure(item) over all the items, and gives finish() each lane's sum.
template <class Real, class MeasureItem, class Finish>
__device__ void measure_items(const CgVectors<Real>& cg, std::uint32_t rows,
                              const MeasureItem& measure, const Finish& finish) {
  Measure own{};
  for (std::uint32_t item = (kSliceRows << cg.shift) + blockIdx.x * kSolverThreads + threadIdx.x;
       item < rows << cg.shift; item += gridDim.x * kSolverThreads)
    own = own + measure(item);
  sum_over_grid(own, cg.shift, cg.partials, cg.blocks_ended, finish);
}

template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    start_cg(std::uint32_t rows, CgVectors<Real> cg) {
  const auto measure = [&](std::uint32_t item) {
    const double r = cg.r[item];
    cg.p[item] = 0;
    cg.x[item] = 0;
    return Measure{r * r, 0};
  };
  measure_items(cg, rows, measure, [&](Measure sum) {
    cg.lanes[threadIdx.x].start(sum.product);
    judge(cg, threadIdx.x);
  });
}

// Without `inverse`, the cycle has made z.
template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    measure_preconditioned(std::uint32_t rows, const Real* inverse, CgVectors<Real> cg) {
  const auto measure = [&](std::uint32_t item) {
    const Real r = cg.r[item];
    const double z = inverse != nullptr ? cg.z[item] = inverse[item >> cg.shift] * r : cg.z[item];
    return Measure{r * z, fabs(z)};
  };
  measure_items(cg, rows, measure, [&](Measure sum) {
    cg.lanes[threadIdx.x].record_preconditioned(sum.product, cg.sqrt_scale * sum.largest);
  });
}

template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    update_direction(std::uint32_t rows, CgVectors<Real> cg, StepRule rule) {
  const unsigned lane = own_lane(cg.shift);
  const auto beta = static_cast<Real>(cg.lanes[lane].next_beta(is_active(cg, rule, lane)));
  for (std::uint32_t item = blockIdx.x * kSolverThreads + threadIdx.x; item < rows << cg.shift;
       item += gridDim.x * kSolverThreads)
    cg.p[item] = cg.z[item] + beta * cg.p[item];
}

template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    multiply_direction(DeviceLevel<Real> level, CgVectors<Real> cg, StepRule rule) {
  const LaneOf<Real> p(cg.p, cg.shift);
  const LaneOf<Real> z(cg.z, cg.shift);
  Measure own{};
  multiply_rows(level, cg.shift, p, [&](std::uint32_t row, Real product) {
    own.product += static_cast<double>(p[row]) * product;
    z[row] = product;
  });
  sum_over_grid(own, cg.shift, cg.partials, cg.blocks_ended, [&](Measure sum) {
    cg.lanes[threadIdx.x].record_direction(sum.product, is_active(cg, rule, threadIdx.x), rule);
  });
}

template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    update_solution(std::uint32_t rows, CgVectors<Real> cg) {
  const auto alpha = static_cast<Real>(cg.lanes[own_lane(cg.shift)].alpha);
  const auto measure = [&](std::uint32_t item) {
    const double r = cg.r[item] -= alpha * cg.z[item];
    const double x = cg.x[item] += static_cast<double>(alpha) * cg.p[item];
    return Measure{r * r, fabs(x)};
  };
  measure_items(cg, rows, measure, [&](Measure sum) {
    cg.lanes[threadIdx.x].record_step(sum.product, cg.sqrt_scale * sum.largest);
    judge(cg, threadIdx.x);
  });
}

template <class Real>
__global__ void __launch_bounds__(kSolverThreads, kLeastResidentBlocks)
    measure_mass(std::uint32_t rows, const Real* inverse, CgVectors<Real> cg, double* masses) {
  const auto measure = [&](std::uint32_t item) {
    const double p = cg.p[item];
    const double own_inverse = inverse[item >> cg.shift];
    return Measure{own_inverse > 0 ? p * (p / own_inverse) : 0, 0};
  };
  measure_items(cg, rows, measure, [&](Measure sum) { masses[threadIdx.x] = sum.product; });
}

template <auto kKernel, class... Arguments>
void launch_on_items(Gpu& gpu, const LevelPattern& level, unsigned shift,
                     const Arguments&... arguments) {
  launch<kKernel>(gpu, smaller(divide_up(level.rows << shift, kSolverThreads), kMostBlocks),
                  kSolverThreads, kSolving, level.rows, arguments...);
}

}  // namespace

template <class Real>
void CgKernels<Real>::start(Gpu& gpu, const DeviceLevel<Real>& level, const CgVectors<Real>& cg) {
  launch_on_items<start_cg<Real>>(gpu, level, cg.shift, cg);
}

template <class Real>
void CgKernels<Real>::record_preconditioned(Gpu& gpu, const DeviceLevel<Real>& level,
                                            const CgVectors<Real>& cg, bool is_diagonal) {
  launch_on_items<measure_preconditioned<Real>>(gpu, level, cg.shift,
                                                is_diagonal ? level.inverse : nullptr, cg);
}

template <class Real>
void CgKernels<Real>::advance(Gpu& gpu, const DeviceLevel<Real>& level, const CgVectors<Real>& cg,
                              const StepRule& rule) {
  launch_on_items<update_direction<Real>>(gpu, level, cg.shift, cg, rule);
  launch_on_rows<multiply_direction<Real>>(gpu, level.matrix, cg.shift, level, cg, rule);
  launch_on_items<update_solution<Real>>(gpu, level, cg.shift, cg);
}

template <class Real>
void CgKernels<Real>::direction_mass(Gpu& gpu, const DeviceLevel<Real>& level,
                                     const CgVectors<Real>& cg, double* masses) {
  launch_on_items<measure_mass<Real>>(gpu, level, cg.shift, level.inverse, cg, masses);
}

template struct CgKernels<float>;
template struct CgKernels<double>;

}  // namespace lgrass::detail
