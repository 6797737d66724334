// Weights that are resistances or lengths.
#pragma once

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

/// Throws EdgeError for a weight that has no inverse.
double inverse_weight(Entry entry, bool is_matrix);

/// Before repeats are summed, which are then resistors in parallel.
void invert_weights(Entries& entries);

/// The shortest number whose inverse this is, which is the given one if that had 15 digits or
/// fewer.
double uninverted(double weight);

/// A weight of the graph, as the caller would state it.
inline double as_given(const GraphData& graph, double weight) {
  return graph.summary.inverted ? uninverted(weight) : weight;
}

}  // namespace lgrass::detail
