// The device's twin of Cycle: its vectors, and the order of its launches.
#pragma once

#include "device/runtime/bus.hpp"
#include "device/solver/kernels/cycle.hpp"
#include "device/solver/kernels/passes.hpp"
#include "device/solver/stored_levels.hpp"
#include "host/multilevel/levels/stochastic_rounding.hpp"

namespace lgrass::detail {

template <class Weight, class Real>
class DeviceCycle {
 public:
  /// Refers to the levels.
  DeviceCycle(Gpu& gpu, const StoredLevels<Weight>& all, std::size_t lanes)
      : all_(all), shift_(highest_bit(2 * std::max<std::size_t>(lanes, 1) - 1)) {
    std::size_t longest = 0;
    for (const LevelPattern& level : all.levels) longest = std::max(longest, items_of(level));
    if (longest > INT32_MAX) throw DeviceError("a GPU's vectors cannot have so many rows");
    const std::size_t shared = all.is_smoothed ? longest : 0;
    const std::size_t vectors = all.is_smoothed ? 3 : 2;
    std::size_t total = shared;
    for (const LevelPattern& level : all.levels) total += vectors * items_of(level);
    // The padding must be 0, and no kernel writes it.
    memory_ = filled<Real>(gpu, total, 0);
    Real* next = memory_.data() + shared;
    for (const LevelPattern& level : all.levels) {
      const std::size_t items = items_of(level);
      vectors_.push_back({next, memory_.data(), next + 2 * items, next + items, shift_});
      next += vectors * items;
    }
  }

  unsigned shift() const { return shift_; }
  std::size_t items_of(const LevelPattern& level) const {
    return std::size_t{level.rows} << shift_;
  }
  /// run() reads the first and writes the second.
  Real* input() const { return vectors_[0].b; }
  Real* output() const { return vectors_[0].x; }

  void run(Gpu& gpu) const {
    Real* const smoothed = all_.is_smoothed ? vectors_[0].smoothed : output();
    scale_by_inverse(gpu, all_.levels[0], input(), smoothed, shift_);
    if (all_.is_smoothed) go_on_with_visit(gpu, 0);
  }

  /// Fills the input with the vectors, each divided by its scale.
  void upload(Bus& bus, Span<const VectorView> vectors) const {
    const std::size_t count = vectors.size();
    const DeviceBuffer<Real> packed(bus.gpu(), all_.map.nodes * count);
    const auto fill = [&](Range nodes, char* slot) {
      bus.team().for_ranges(nodes.size(), [&](Range part) {
        // A few rows at a time, so that interleaved vectors stay in the cache for all their lanes.
        constexpr std::size_t kRows = 256;
        for (std::size_t first = part.begin; first < part.end; first += kRows) {
          const Range rows{nodes.begin + first, nodes.begin + std::min(first + kRows, part.end)};
          for (std::size_t k = 0; k < count; ++k)
            pack_lane(vectors[k], rows, reinterpret_cast<Real*>(slot) + first * count + k, count);
        }
      });
    };
    bus.upload_filled(packed.data(), all_.map.nodes, count * sizeof(Real), fill);
    VectorPasses<Real>::to_rows(bus.gpu(), all_.map, packed.data(), static_cast<unsigned>(count),
                                input(), shift_);
  }

  /// The reverse, from any vector of the finest level. It writes only once all has arrived.
  template <class T>
  void download(Bus& bus, const T* by_row, Span<const VectorView> vectors) const {
    const std::size_t count = vectors.size();
    const DeviceBuffer<T> packed(bus.gpu(), all_.map.nodes * count);
    VectorPasses<T>::from_rows(bus.gpu(), all_.map, by_row, shift_, packed.data(),
                               static_cast<unsigned>(count));
    const Array<T> arrived(packed.size());
    bus.fetch<T>(packed.data(), arrived);
    bus.team().for_each(all_.map.nodes, [&](std::size_t node) {
      for (std::size_t k = 0; k < count; ++k)
        vectors[k][node] = vectors[k].scale * (all_.sqrt_scale * arrived[node * count + k]);
    });
  }

 private:
  using Kernels = CycleKernels<Weight, Real>;

  void pack_lane(VectorView vector, Range nodes, Real* out, std::size_t stride) const {
    const double factor = 1 / vector.scale;
    const double sqrt_scale = all_.sqrt_scale;
    for (auto node = static_cast<NodeId>(nodes.begin); node < nodes.end; ++node, out += stride)
      *out = round_stochastically<Real>(sqrt_scale * (factor * vector[node]), node);
  }

  void go_on_with_visit(Gpu& gpu, std::size_t depth) const {
    const bool is_last = depth + 1 == all_.levels.size();
    Kernels::find_residual(gpu, all_.levels[depth], vectors_[depth], is_last);
    if (is_last) return;
    solve_coarse(gpu, depth + 1);
    Kernels::end_visit(gpu, all_.levels[depth], vectors_[depth + 1].x, vectors_[depth]);
  }

  void solve_coarse(Gpu& gpu, std::size_t depth) const {
    const DeviceLevel<Weight>& level = all_.levels[depth];
    const LevelVectors<Real>& own = vectors_[depth];
    const Real* const residual = vectors_[depth - 1].residual;
    const bool is_last = depth + 1 == all_.levels.size();
    if (is_last && all_.dense != nullptr)
      return CoarsestKernels<Real>::apply_dense(gpu, level, all_.dense, residual, own);
    if (is_last && all_.factor)
      return CoarsestKernels<Real>::apply_factor(gpu, level, *all_.factor, residual, own);
    Kernels::start_visit(gpu, level, residual, own);
    go_on_with_visit(gpu, depth);
    if (!level.is_visited_twice) return;
    Kernels::start_second_visit(gpu, level, own);
    go_on_with_visit(gpu, depth);
  }

  const StoredLevels<Weight>& all_;
  unsigned shift_;
  DeviceBuffer<Real> memory_;
  std::vector<LevelVectors<Real>> vectors_;
};

}  // namespace lgrass::detail
