// One level's matrix while the hierarchy is being built.
#pragma once

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// The prefetch distance of a pass over the nodes.
inline constexpr std::size_t kNodesAhead = 12;

/// A Laplacian whose rows may lie in any order, so that threads can write them in one pass.
struct LevelView {
  std::uint32_t degree(std::size_t node) const { return ends[node] - begins[node]; }
  double excess(std::size_t node) const {
    return std::max(given_excess[node], least_excess) +
           shift * (volumes[node] + given_excess[node]);
  }
  double diagonal(std::size_t node) const { return volumes[node] + excess(node); }

  void prefetch_row(std::size_t node) const {
    __builtin_prefetch(neighbours + begins[node]);
    __builtin_prefetch(neighbours + ends[node]);
    __builtin_prefetch(weights + begins[node]);
    __builtin_prefetch(weights + (std::size_t{begins[node]} + ends[node]) / 2);
    __builtin_prefetch(weights + ends[node]);
  }

  /// The cost of visiting a row, and of a pass over the graph, in units of one arc.
  static constexpr std::size_t kRowCost = 3;
  std::size_t cost() const { return arcs + kRowCost * size; }

  std::size_t size = 0;
  std::size_t arcs = 0;
  const std::uint32_t* begins = nullptr;
  const std::uint32_t* ends = nullptr;
  const NodeId* neighbours = nullptr;
  const double* weights = nullptr;
  const double* volumes = nullptr;
  const double* given_excess = nullptr;
  /// These two keep the hierarchy definite where rounding has left the matrix not quite so.
  double least_excess = -HUGE_VAL;
  double shift = 0;
};

/// A LevelView that may own its arrays.
struct LevelGraph : LevelView {
  struct Storage {
    Array<std::uint32_t> begins;
    Array<std::uint32_t> ends;
    Array<NodeId> neighbours;
    Array<double> weights;
    Array<double> volumes;
    Array<double> excess;
  };

  LevelGraph() = default;
  /// Refers to the matrix.
  explicit LevelGraph(const Laplacian& matrix);
  explicit LevelGraph(Storage own);

  Storage storage;
};

/// How many blocks of nodes the graph is cut into. Results depend on the blocks, so their number
/// depends on the graph alone and not on the threads. It is a power of two, which divides evenly.
std::size_t block_count(const LevelGraph& graph);

/// So many ranges of about equal cost. A hub may leave some empty.
std::vector<Range> blocks_of(const Team& team, const LevelGraph& graph, std::size_t count);

/// Whether so many arcs leave their block that renumbering the nodes may pay.
bool is_scattered(const LevelGraph& graph);

/// Node i of the result is node order[i]. The weights stay where they are.
LevelGraph renumbered(const Team& team, LevelGraph graph, Span<const NodeId> order);

}  // namespace lgrass::detail
