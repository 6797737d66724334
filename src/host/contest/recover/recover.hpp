#pragma once

#include <vector>

#include "host/contest/recover/marker.hpp"

namespace lgrass::detail {

struct Budget {
  /// At most the number of off-tree edges.
  std::size_t edges = 0;
  /// A user's budget is filled with skipped edges if the pass ends short; the contest's is not.
  bool exact = false;
};

struct Recovery {
  std::vector<EdgeId> edges;
  /// The part of the time that went into ranking.
  double ranking_ms = 0;
};

struct RecoveryPlan {
  Marker mark;
  /// The baseline marks among all the edges at once.
  bool one_batch = false;
  /// On a dense graph, CoveredPairs may take the marker's place.
  bool may_use_pairs = false;
};

/// Step 6: goes through the off-tree edges by rank, in batches, until the budget is spent.
Recovery recover(const Team& team, const CoverTree& tree, RankedEdges& ranked, std::size_t off_tree,
                 Budget budget, RecoveryPlan plan);

}  // namespace lgrass::detail
