#pragma once

#include "host/runtime/team.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// Rounds eigenvectors to one more cluster than there are vectors, by the pivoted QR of Damle,
/// Minden and Ying. The vectors have `nodes` entries each, and `constant` is the entry of the
/// constant eigenvector that they leave out. Clusters are numbered by their first nodes.
std::vector<NodeId> round_to_clusters(const Team& team, Span<const double> vectors,
                                      std::size_t nodes, double constant);

}  // namespace lgrass::detail
