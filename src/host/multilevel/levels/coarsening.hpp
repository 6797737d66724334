// From one level to the next: pairs are found and contracted until a pass over the graph costs
// about a third of what it did. The contracted graph is the Galerkin product for vectors that are
// constant on each group, and so is a Laplacian again.
#pragma once

#include "host/multilevel/levels/pairing.hpp"

namespace lgrass::detail {

struct Coarsening {
  LevelGraph graph;
  /// By node of `graph`.
  Array<Group> groups;
  /// By node of the finer level: the lists of the groups' members.
  Array<NodeId> next_member;
  bool has_stars = false;
};

Coarsening coarsen(const Team& team, const LevelGraph& fine);

}  // namespace lgrass::detail
