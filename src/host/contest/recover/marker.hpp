#pragma once

#include "host/contest/rank/cover_tree.hpp"

namespace lgrass::detail {

/// What a marker is asked. Covered edges cover nothing, so all that it needs of earlier batches is
/// the edges that they recovered.
struct Batch {
  /// By rank: first the edges that are already recovered, then the new ones.
  Span<const Candidate> edges;
  std::size_t already_recovered = 0;
  /// A marker may stop once this many in all are recovered.
  std::size_t budget = 0;
};

/// Step 6 for one batch: sets covered[i], which starts as 0, if a recovered edge before it covers
/// edge i.
using Marker = void (*)(const Team&, const CoverTree&, const Batch&, Span<std::uint8_t> covered);

/// The paper's Algorithm 1.
void mark_by_nested_loops(const Team&, const CoverTree&, const Batch&, Span<std::uint8_t>);
/// Algorithms 4 to 6, with one subtask for each LCA.
void mark_by_lca(const Team&, const CoverTree&, const Batch&, Span<std::uint8_t>);
/// Algorithms 4 to 6, with the partition F(u, v).
void mark_by_partition(const Team&, const CoverTree&, const Batch&, Span<std::uint8_t>);
/// Without building any ball.
void mark_by_queries(const Team&, const CoverTree&, const Batch&, Span<std::uint8_t>);

}  // namespace lgrass::detail
