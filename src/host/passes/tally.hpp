// The rules for entries, as far as they can be applied to one entry at a time. What they cannot
// settle there, sums over all the entries settle when a pass ends.
#pragma once

#include "host/runtime/team.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// What an input says of its entries.
struct Traits {
  bool is_matrix = false;
  bool weighted = true;
};

/// Whole numbers, so that no order of the entries changes them.
struct Tally {
  std::uint64_t entries = 0;
  std::uint64_t loops = 0;
  std::uint64_t zeros = 0;
  std::uint64_t negatives = 0;
  /// The entries that are edges, and those of them whose row is before their column.
  std::uint64_t arcs = 0;
  std::uint64_t above = 0;
  /// Hashes of the arcs above less those of the arcs below: of their ends, and with their weights.
  std::uint64_t ends_balance = 0;
  std::uint64_t weights_balance = 0;
  /// Hashes of all the entries as they were given: of their weights, and with their ends.
  std::uint64_t weights_hash = 0;
  std::uint64_t entries_hash = 0;
  Edge first_negative;
  NodeId largest_node = 0;

  Tally& operator+=(const Tally& later);
  bool is_one_sided() const { return above == 0 || above == arcs; }
  bool is_mirrored() const { return arcs > 0 && weights_balance == 0; }
};

/// Leaves each arc with its conductance, which keeps its sign, and with 0 if it is left out. Loops
/// are left as they are.
Tally apply_rules(const Team& team, Traits traits, const GraphOptions& options, Span<Edge> entries);

/// Throws if the options do not say what the negative weights mean.
void check_signs(const Tally& tally, Traits traits, const GraphOptions& options);

/// For weighted arcs in both orientations: the share of its weight that each gives its edge. Throws
/// if that differs between them, or cannot be told.
double share_of_each_arc(const Tally& tally, Symmetrize rule);

}  // namespace lgrass::detail
