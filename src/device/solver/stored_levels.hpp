// A hierarchy's arrays in device memory: its pattern, and apart from that its values.
#pragma once

#include "device/runtime/gpu.hpp"
#include "device/solver/kernels/views.hpp"
#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {

struct StoredPattern {
  template <class Weight>
  StoredPattern(Gpu& gpu, const Team& team, const Levels<Weight>& all);

  std::vector<LevelPattern> levels;
  RowMap map{};
  DeviceBuffer<char> memory;
  std::vector<DeviceBuffer<std::uint32_t>> coarse_indices;
};

/// It refers to the pattern's memory.
template <class Weight>
struct StoredLevels {
  StoredLevels(Gpu& gpu, const Team& team, const Levels<Weight>& all, const StoredPattern& pattern);

  /// They end at the dense one, if there is one.
  std::vector<DeviceLevel<Weight>> levels;
  /// At most one of these two is present, and then solves the last level.
  const double* dense = nullptr;
  std::optional<DeviceFactor> factor;
  RowMap map;
  /// As in Levels.
  double sqrt_scale;
  bool is_smoothed;
  DeviceBuffer<char> memory;
};

}  // namespace lgrass::detail
