#pragma once

#include <cmath>
#include <cstdint>

#include "host/graph/rounding.hpp"
#include "host/runtime/array.hpp"
#include "host/runtime/team.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// u < v. The alignment lets a GPU load both at once.
struct alignas(8) Ends {
  NodeId u;
  NodeId v;
};

/// Two entries that should be equal and are not. One that is absent is 0.
struct Mismatch {
  Ends ends;
  /// In row u, and in row v.
  double above;
  double below;
};

/// What a matrix has beside the magnitudes that are its edges.
struct MatrixData {
  std::vector<double> diagonal;
  /// The edges whose entries were positive, ascending.
  std::vector<EdgeId> positive_entries;
  /// Those that are within rounding, up to the first that is not.
  std::vector<Mismatch> mismatches;
  std::optional<Mismatch> asymmetry;
  /// One triangle, in a file that says that there is no more.
  bool denies_symmetry = false;
  Precision precision;

  /// The scale of an entry's rounding.
  double smaller_diagonal(Ends ends) const {
    return std::min(std::abs(diagonal[ends.u]), std::abs(diagonal[ends.v]));
  }
};

struct GraphData {
  std::size_t nodes = 0;
  /// By EdgeId.
  Array<Ends> ends;
  Array<double> weights;
  /// Adjacency in CSR form, each list ascending.
  Array<std::uint32_t> offsets;
  Array<NodeId> neighbours;
  Array<double> volumes;
  std::uint32_t max_degree = 0;
  /// Both 0 if there are no edges.
  double min_weight = 0;
  double max_weight = 0;
  /// Entries off the diagonal that were given as 0, in the order of edges. They are no edges, but a
  /// solver's update may give them values.
  std::vector<Ends> zero_entries;
  GraphSummary summary;
  /// Of a matrix with values and a diagonal, unless the caller asked for its graph.
  std::optional<MatrixData> matrix;

  std::size_t edges() const { return ends.size(); }
  std::uint32_t degree(std::size_t node) const { return offsets[node + 1] - offsets[node]; }
  Span<const NodeId> around(std::size_t node) const {
    return {neighbours.data() + offsets[node], degree(node)};
  }
};

/// The weight of each entry of `neighbours`.
Array<double> arc_weights(const Team& team, const GraphData& graph);

/// Its nodes, ends and weights alone, for finish_graph().
GraphData copy_of_edges(const GraphData& graph);

/// The same of some of its edges, each at most once, with other weights.
GraphData edges_with_weights(const GraphData& graph, Span<const EdgeId> edges,
                             Span<const double> weights);

/// Completes a graph whose `nodes`, `ends` and `weights` are set and valid.
Graph finish_graph(const Team& team, GraphData graph);

}  // namespace lgrass::detail
