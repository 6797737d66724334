// A product with eight vectors fetches a cache line for each arc. On a mesh that comes in no useful
// order, renumbering it first saves more than it costs.
#pragma once

#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

struct LocalOrder {
  LocalOrder(const Team& team, const Graph& given);

  /// The given graph's number for a node of `graph`.
  std::size_t given_node(std::size_t node) const { return order.empty() ? node : order[node]; }

  /// Its components are in the order of the given graph's.
  Graph graph;
  /// Empty if that is the given graph.
  Array<NodeId> order;
};

}  // namespace lgrass::detail
