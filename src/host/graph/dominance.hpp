// What a matrix's diagonal has beyond the sum of its row's other magnitudes.
#pragma once

#include <optional>
#include <string>

#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

inline bool has_own_diagonal(const GraphData& graph) {
  return graph.summary.reading == Reading::matrix;
}

/// Decides a guessed reading, once the volumes are known.
void settle_reading(GraphData& graph);

/// The rest is for a graph that has its matrix.

/// -1 if the diagonal is negative, and otherwise 1.
double sign_of_diagonal(const MatrixData& matrix);

std::optional<std::size_t> first_row_not_dominant(const GraphData& graph);

/// How an edge's two entries stand in the matrix, once that has a positive diagonal.
enum class EntrySign : std::uint8_t {
  negative,
  positive,
  /// Positive, but only by rounding.
  stray,
};

/// A weight that one row has beyond the edge's, or for a stray entry in place of it.
struct Departure {
  NodeId row;
  NodeId column;
  double weight;
  bool is_positive_entry;
};

/// The matrix times its sign, exactly, as the weights of edges plus a diagonal.
struct RowSums {
  explicit RowSums(const GraphData& graph);

  double sign;
  /// By edge.
  std::vector<EntrySign> signs;
  std::vector<Departure> departures;
  std::vector<double> excess;
  /// The same, but 0 on each component that is singular but for rounding.
  std::vector<double> settled_excess;
  /// The excess that was so set to 0 may have been meant.
  bool may_be_shifted = false;

 private:
  void settle(const GraphData& graph);
};

/// The volumes of other edges, plus the excess of the graph's own diagonal. A shortfall is left
/// out, since it would make the result indefinite.
std::vector<double> diagonal_over(const GraphData& graph, const GraphData& edges);

/// The diagonal that goes with some of a graph's edges. With all of them, it is the graph's own.
std::vector<double> sparsifier_diagonal(const GraphData& graph, const GraphData& kept);

/// For the user, if sparsifier_diagonal() leaves out more than rounding.
std::optional<std::string> shortfall_note(const GraphData& graph);

}  // namespace lgrass::detail
