// What the layout of a level assumes. A debug build checks it for every level.
#pragma once

#include "host/multilevel/levels/row_order.hpp"

namespace lgrass::detail {

#ifdef NDEBUG
inline constexpr bool kChecksLevels = false;
#else
inline constexpr bool kChecksLevels = true;
#endif

/// Throws Error unless every arc has a reverse, none is a loop, and the degrees sum to the arcs.
void check_pattern(const LevelGraph& graph);

/// Throws Error unless `order.earlier` counts each node's arcs to lower colours of its block.
void check_counts(const LevelGraph& graph, const RowOrder& order);

}  // namespace lgrass::detail
