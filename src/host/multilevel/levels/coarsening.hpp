// From one level to the next: pairs are aggregated until a pass over the graph costs about a third
// of what it did. The coarse matrix is the Galerkin product for piecewise constant prolongation,
// and so is a Laplacian again.
#pragma once

#include "host/multilevel/levels/pairing.hpp"

namespace lgrass::detail {

struct Coarsening {
  LevelGraph graph;
  /// By node of `graph`.
  Array<Aggregate> aggregates;
  /// By node of the finer level: the next member of its aggregate.
  Array<NodeId> next_member;
  bool has_stars = false;
};

Coarsening coarsen(const Team& team, const LevelGraph& fine);

}  // namespace lgrass::detail
