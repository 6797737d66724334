#pragma once

#include <vector>

#include "host/runtime/gather.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// The result of step 3.
struct SpanningForest {
  /// In the order that Kruskal's algorithm takes them.
  std::vector<EdgeId> edges;
  /// The same, ascending, for passes that want the graph's own locality.
  Array<EdgeId> in_edge_order;
  /// By EdgeId: 1 for the tree's edges.
  Array<std::uint8_t> contains;

  /// Fills `in_edge_order` from `contains`.
  void list_in_edge_order(const Team& team) {
    in_edge_order =
        indices_where(team, contains.size(),
                      [flags = contains.data()](std::size_t edge) { return flags[edge] != 0; });
  }
};

}  // namespace lgrass::detail
