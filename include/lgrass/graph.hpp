#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/error.hpp"
#include "lgrass/hooks.hpp"
#include "lgrass/span.hpp"

namespace lgrass {

/// Nodes count from 0.
using NodeId = std::uint32_t;
/// An edge's place in edge order: by its larger end, then by its smaller.
using EdgeId = std::uint32_t;

inline constexpr std::size_t kMaxNodes = 1'000'000'000;
inline constexpr std::size_t kMaxEdges = 2'000'000'000;

struct Edge {
  NodeId u = 0;
  NodeId v = 0;
  double weight = 1;
};

/// How to combine a pair of nodes that is given in both directions.
enum class Symmetrize { refuse, sum, mean, max };
/// What to do with negative weights. `automatic` takes the magnitudes of a Laplacian or SDD matrix
/// and refuses any other.
enum class Negative { automatic, abs, drop };

/// What a matrix with a diagonal stands for. `automatic` takes it for a matrix if it has negative
/// entries or is diagonally dominant.
enum class Reading {
  automatic,
  /// Itself: the diagonal is solved, measured and kept with the rest.
  matrix,
  /// The graph of its magnitudes, whose self-loops the diagonal is.
  graph,
};

/// The choices in turning entries into a graph; docs/formats.md has the rules.
struct GraphOptions {
  Symmetrize symmetrize = Symmetrize::refuse;
  Negative negative = Negative::automatic;
  /// For entries that have no weight while others do.
  std::optional<double> missing_weight;
  /// 0 is the default, as in Options.
  int threads = 0;
  Reading reading = Reading::automatic;
  /// A file that says `general` and holds one triangle may be solved as the symmetric matrix.
  bool mirror = false;
  /// The weights are resistances or lengths, and the graph has their inverses. Files and matrices
  /// that are made from it have the given kind again.
  bool invert_weights = false;
  /// The arrays that from_csr() is given are CSC. Only a matrix that is not exactly symmetric
  /// cares.
  bool by_columns = false;
};

enum class InputKind {
  edges,
  adjacency_matrix,
  /// A Laplacian or an SDD matrix: every off-diagonal entry is negative.
  laplacian,
  /// Off-diagonal entries of both signs under a positive diagonal.
  mixed_sign_matrix,
};

/// Which rules applied when a graph was built, with counts.
struct GraphSummary {
  InputKind kind = InputKind::edges;
  bool weighted = true;
  std::size_t entries = 0;
  /// Self-loops, or a matrix's diagonal entries.
  std::size_t loops = 0;
  std::size_t zero_weights = 0;
  std::size_t missing_weights = 0;
  std::size_t negatives_flipped = 0;
  std::size_t negatives_dropped = 0;
  /// Entries that were merged into an earlier one of the same direction.
  std::size_t repeats = 0;
  /// Edges that were given in both directions.
  std::size_t two_way_edges = 0;
  /// Those of them whose two weights differed.
  std::size_t unequal_edges = 0;
  /// What was taken for a matrix with a diagonal, and `automatic` for any other input.
  Reading reading = Reading::automatic;
  /// That was a guess: the matrix's entries are all positive.
  bool reading_is_guessed = false;
  /// A matrix with a diagonal held one triangle, and did not say that it was symmetric.
  bool is_one_triangle = false;
  /// Such a matrix had entries whose mirrors were absent or of the other sign.
  bool is_unsymmetric = false;
  bool inverted = false;

  /// One sentence for each rule that applied.
  std::vector<Message> messages() const;
  std::vector<std::string> describe() const;
  /// Those of them where something was guessed, merged or left out.
  std::vector<std::string> warnings() const;
  /// Those of the warnings that say what a matrix was taken to be.
  std::vector<std::string> reading_warnings() const;
};

namespace detail {
struct GraphData;
}

/// An undirected graph with positive, finite weights and no loops or parallel edges. It never
/// changes, so copies are cheap and threads may share it. Builders throw InputError.
class Graph {
 public:
  /// No nodes.
  Graph();
  explicit Graph(std::shared_ptr<const detail::GraphData> data);

  /// Edges may come in any order, in one direction or in both.
  static Graph from_edges(std::size_t nodes, Span<const Edge> edges,
                          const GraphOptions& options = {});
  static Graph from_edges(std::size_t nodes, const std::vector<Edge>& edges,
                          const GraphOptions& options = {});

  /// The same from arrays of one length. Without weights, every edge weighs 1.
  static Graph from_arrays(std::size_t nodes, Span<const NodeId> sources,
                           Span<const NodeId> targets, std::optional<Span<const double>> weights,
                           const GraphOptions& options = {});

  /// A square adjacency, Laplacian or SDD matrix in CSR or CSC form, whole or one triangle.
  /// `offsets` has nodes + 1 elements. Null `values` give every edge weight 1. Index is a signed or
  /// unsigned integer of 32 or 64 bits.
  template <class Index>
  static Graph from_csr(std::size_t nodes, const Index* offsets, const Index* indices,
                        const double* values, const GraphOptions& options = {});

  std::size_t node_count() const;
  std::size_t edge_count() const;
  /// With u < v. Throws OptionError if there is no such edge; so do the next two for a node.
  Edge edge(EdgeId id) const;
  /// In ascending order.
  Span<const NodeId> neighbours(NodeId node) const;
  /// The sum of the weights of the node's edges.
  double volume(NodeId node) const;
  std::optional<EdgeId> find_edge(NodeId a, NodeId b) const;
  /// Isolated nodes count. Takes a pass over the edges.
  std::size_t count_components() const;
  /// The same nodes with only these edges.
  Graph subgraph(Span<const EdgeId> edges) const;
  /// The same with new weights, such as Result::weights. A matrix keeps its signs and its excess.
  Graph with_weights(Span<const EdgeId> edges, Span<const double> weights) const;
  const GraphSummary& summary() const;

  /// For the library's own use.
  const detail::GraphData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::GraphData> data_;
};

}  // namespace lgrass
