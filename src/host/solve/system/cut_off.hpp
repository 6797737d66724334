// Clusters of nodes whose edges to the rest, their ties, are far lighter than their own edges, such
// as a few outliers under a Gaussian kernel.
//
// Where the ties are below the last bit of a given diagonal, that diagonal's rounding decides the
// cluster's values, and may make the matrix indefinite. The matrix that was meant is then the one
// without that rounding. Where they are lighter still, the preconditioner amplifies the cluster's
// rounding errors until they spoil the other nodes too. Grounding one node, its anchor, prevents
// that.
#pragma once

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

struct CutOff {
  /// The heaviest node of each cluster, in the cover's numbering.
  std::vector<NodeId> anchors;
  /// The clusters' rows, ascending. The largest cluster of a singular component is its main part,
  /// and is not among them.
  std::vector<NodeId> rows;
};

/// Of a dominant system: the clusters whose heaviest tie, with their excess, is less than this
/// share of their largest diagonal.
CutOff find_cut_off(const Team& team, const System& system, double share);

/// Below this share, doubles cannot resolve a cluster.
inline constexpr double kLeastResolvedTie = 1e-24;

/// The system without its departures, its shortfalls, and any excess that could be rounding too.
/// Each anchor is grounded through the weight of its own diagonal.
System without_rounding(const Team& team, const System& system, Span<const NodeId> anchors = {});

}  // namespace lgrass::detail
