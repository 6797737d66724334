// What a matrix's diagonal has beyond the sum of its row's other magnitudes.
#pragma once

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

inline bool has_own_diagonal(const GraphData& graph) {
  return graph.summary.reading == Reading::matrix;
}

/// Decides a guessed reading, once the volumes are known.
void settle_reading(const Team& team, GraphData& graph);

/// The rest is for a graph that has its matrix.

/// -1 if the diagonal is negative, and otherwise 1.
double sign_of_diagonal(const MatrixData& matrix);

std::size_t rows_not_dominant(const Team& team, const GraphData& graph);

/// The volumes of other edges, plus the excess of the graph's own diagonal. A shortfall is left
/// out, since it would make the result indefinite.
std::vector<double> diagonal_over(const GraphData& graph, const GraphData& edges);

/// `edges`, which are the graph's `in_graph`, under the signs and the excess of its matrix.
Graph with_matrix_of(const Team& team, const GraphData& graph, const GraphData& edges,
                     Span<const EdgeId> in_graph);

/// The diagonal that goes with some of a graph's edges. With all of them, it is the graph's own.
std::vector<double> sparsifier_diagonal(const GraphData& graph, const GraphData& kept);

/// For the user, if sparsifier_diagonal() leaves out more than rounding.
std::vector<Message> shortfall_notes(const GraphData& graph);

}  // namespace lgrass::detail
