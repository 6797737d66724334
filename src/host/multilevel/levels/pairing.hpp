// One pass of aggregation: which nodes are to become one.
#pragma once

#include "host/multilevel/levels/level_graph.hpp"

namespace lgrass::detail {

/// What a node of a partly contracted level stands for.
struct Group {
  /// The sum of its members' diagonals.
  double mass;
  /// What a pass over their rows takes.
  std::uint32_t cost;
  std::uint32_t members;
  /// The ends of their list.
  NodeId first;
  NodeId last;
};

/// Smoothing alone settles such a node, so it joins no group.
inline constexpr NodeId kSettled = kNoNode - 1;

struct Pairing {
  /// By node. A group's leader is its own.
  Array<NodeId> leader;
  /// Lists each group from its leader on.
  Array<NodeId> next;
  /// The ranges of nodes that are paired, and then contracted, side by side.
  std::vector<Range> blocks;
  /// Some groups were made with no bound on their quality.
  bool has_stars = false;
};

enum class Pass {
  early,
  /// Only those nodes take part whose rows have hardly become cheaper, and they may make stars.
  late,
  /// After a pass that joined too few: a node without a mate joins its heaviest neighbour.
  lenient,
};

/// `groups` is empty while each node stands for itself.
Pairing pair_up(const Team& team, const LevelGraph& graph, Span<const Group> groups, Pass pass);

}  // namespace lgrass::detail
