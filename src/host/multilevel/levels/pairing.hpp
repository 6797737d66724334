// One pass of pairwise aggregation.
#pragma once

#include "host/multilevel/levels/level_graph.hpp"

namespace lgrass::detail {

/// The nodes of the finer level that one coarse node stands for.
struct Aggregate {
  /// The sum of its members' diagonals.
  double mass;
  /// The cost of a pass over their rows.
  std::uint32_t cost;
  std::uint32_t members;
  /// The ends of their linked list.
  NodeId first;
  NodeId last;
};

/// The root of a strongly dominant node. The smoother solves for it, so it joins no aggregate.
inline constexpr NodeId kUnaggregated = kNoNode - 1;

struct Pairing {
  /// By node: the root of its aggregate.
  Array<NodeId> root;
  /// A linked list of each aggregate, from its root.
  Array<NodeId> next;
  /// The ranges of nodes that are paired, and then contracted, in parallel.
  std::vector<Range> blocks;
  /// Some aggregates were made with no bound on their quality.
  bool has_stars = false;
};

enum class Pass {
  early,
  /// Only nodes whose rows have hardly shrunk take part, and they may form stars.
  late,
  /// After a pass that joined too few: a node without a partner joins its heaviest neighbour.
  lenient,
};

/// `aggregates` is empty while each node stands for itself.
Pairing pair_up(const Team& team, const LevelGraph& graph, Span<const Aggregate> aggregates,
                Pass pass);

}  // namespace lgrass::detail
