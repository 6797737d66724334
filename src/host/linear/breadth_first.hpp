#pragma once

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// A search of each component from its first node.
struct BreadthFirst {
  explicit BreadthFirst(const Laplacian& matrix);

  /// The nodes as they were reached.
  Array<NodeId> order;
  /// The most nodes at one distance from a start: a rough separator.
  std::size_t widest_level = 0;
};

/// Around a few nodes, the share of arcs that reach a node not yet seen. It is near 1 in an
/// expander, and under a half in a mesh.
double tree_likeness(const Laplacian& matrix);
inline constexpr double kLeastLikenessOfExpanders = 0.55;

}  // namespace lgrass::detail
