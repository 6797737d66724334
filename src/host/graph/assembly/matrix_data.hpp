// What is noted of a matrix before the rules make a graph of its magnitudes.
#pragma once

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// All of these take tidy sides.
Precision precision_of(const Entries& entries);

/// The diagonal and the precision, if the entries are a matrix with values and a diagonal.
std::optional<MatrixData> start_matrix(const Entries& entries);

/// Notes where the two sides differ. `both_sides` is false if one was dropped as an exact mirror.
void compare_sides(Entries& entries, bool both_sides, const GraphOptions& options,
                   MatrixData& matrix);

/// Ascending.
std::vector<std::uint64_t> positive_keys(const Entries& entries);
std::vector<EdgeId> edges_with_keys(const GraphData& graph, const std::vector<std::uint64_t>& keys);

}  // namespace lgrass::detail
