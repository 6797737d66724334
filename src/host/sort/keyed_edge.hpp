#pragma once

#include <cstdint>

#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// What the sorts move: ascending by key, and stable.
struct KeyedEdge {
  std::uint64_t key;
  EdgeId edge;
  /// The edge's lowest common ancestor, once that is known. It fills what would be padding.
  std::uint32_t lca;
};

}  // namespace lgrass::detail
