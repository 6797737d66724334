#pragma once

#include "host/graph/graph_data.hpp"
#include "host/graph/parts.hpp"
#include "host/runtime/double_double.hpp"

namespace lgrass::detail {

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

/// A graph's matrix times its sign, exactly, as the weights of edges plus a diagonal.
struct RowSums {
  /// A positive entry counts by its magnitude, or if `is_signed` as a negative weight.
  RowSums(const Team& team, const GraphData& graph, Span<const double> weights_by_arc,
          bool is_signed);

  EntrySign sign_of(std::size_t edge) const {
    return signs.empty() ? EntrySign::negative : signs[edge];
  }
  bool has(EntrySign wanted) const {
    return std::find(signs.begin(), signs.end(), wanted) != signs.end();
  }

  double sign;
  /// By edge. Empty if all are negative.
  std::vector<EntrySign> signs;
  std::vector<Departure> departures;
  /// 0 on each component that is singular but for rounding.
  Array<double> excess;
  /// The excess that was so set to 0. Empty if there was none.
  Array<double> lost_excess;
  /// That excess may have been meant.
  bool may_be_shifted = false;
  /// The components, which stray entries do not join.
  Parts parts;

 private:
  std::vector<DoubleDouble> irregular_terms(const GraphData& graph, bool is_signed);
  void settle(const Team& team, const GraphData& graph);
};

}  // namespace lgrass::detail
