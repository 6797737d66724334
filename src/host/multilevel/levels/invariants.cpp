#include "host/multilevel/levels/invariants.hpp"

#include "lgrass/error.hpp"

namespace lgrass::detail {
namespace {

void require_of_level(bool holds, const char* invariant) {
  if (!holds) throw Error(std::string("internal error: in a level of the hierarchy, ") + invariant);
}

}  // namespace

void check_pattern(const LevelGraph& graph) {
  std::vector<std::pair<NodeId, NodeId>> upward;
  std::vector<std::pair<NodeId, NodeId>> downward;
  for (NodeId node = 0; node < graph.size; ++node) {
    for (std::uint32_t arc = graph.begins[node]; arc < graph.ends[node]; ++arc) {
      const NodeId other = graph.neighbours[arc];
      require_of_level(other < graph.size && other != node, "an arc leads to no other node");
      (node < other ? upward : downward).emplace_back(std::minmax(node, other));
    }
  }
  require_of_level(upward.size() + downward.size() == graph.arcs,
                   "the degrees do not sum to the arcs");
  std::sort(upward.begin(), upward.end());
  std::sort(downward.begin(), downward.end());
  require_of_level(upward == downward, "the pattern is not symmetric");
}

void check_counts(const LevelGraph& graph, const RowOrder& order) {
  for (std::size_t block = 0; block < order.blocks(); ++block) {
    const std::size_t first_row = kSlice * order.first_slice[block];
    const std::vector<std::uint32_t>& ends = order.colour_ends[block];
    const auto colour_of = [&](std::size_t node) {
      return std::upper_bound(ends.begin(), ends.end(), (order.row_of[node] - first_row) / kSlice);
    };
    const Range nodes = order.nodes_of[block];
    for (std::size_t node = nodes.begin; node < nodes.end; ++node) {
      const auto is_earlier = [&](NodeId other) {
        return other >= nodes.begin && other < nodes.end && colour_of(other) < colour_of(node);
      };
      require_of_level(
          std::count_if(graph.neighbours + graph.begins[node], graph.neighbours + graph.ends[node],
                        is_earlier) == order.lower[node],
          "a row's count does not match its arcs");
    }
  }
}

}  // namespace lgrass::detail
