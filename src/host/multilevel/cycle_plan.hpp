// The shape of the cycle: which levels it visits twice, and where a GPU ends it early.
#pragma once

#include <optional>
#include <vector>

#include "host/multilevel/levels/layout.hpp"

namespace lgrass::detail {

struct LevelCost {
  std::size_t nodes;
  /// Of a pass over the level, as LevelView::cost() counts it.
  std::size_t pass;
};

struct CyclePlan {
  /// The levels are from the finest.
  CyclePlan(const std::vector<LevelCost>& levels, Layout layout, double scaled_condition);

  /// By level.
  std::vector<bool> is_visited_twice;
  /// The level whose whole coarse correction is to be stored as a dense matrix.
  std::optional<std::size_t> dense_depth;
};

}  // namespace lgrass::detail
