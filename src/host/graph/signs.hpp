// The rules on signs, which tell a Laplacian from an adjacency matrix.
#pragma once

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

InputKind kind_of(const Entries& entries, std::size_t negatives);

/// Flips, drops or refuses them, by the rule and the kind in the summary.
void settle_negatives(const Team& team, Entries& entries, std::size_t negatives, Negative rule);

/// Of tidy sides, ascending.
std::vector<std::uint64_t> positive_keys(const Entries& entries);

/// What a solver needs of the matrix beside its graph.
void keep_matrix(const Team& team, const Entries& entries,
                 const std::vector<std::uint64_t>& positive, GraphData& graph);

}  // namespace lgrass::detail
