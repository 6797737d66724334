// docs/result.md by brute force. It shares no code with the library's stages.
#pragma once

#include <optional>
#include <vector>

#include "lgrass/graph.hpp"

namespace lgrass::test {

struct Oracle {
  /// Without a budget, the contest's.
  explicit Oracle(const Graph& graph, std::optional<std::size_t> budget = {});

  NodeId lca(NodeId a, NodeId b) const;
  std::size_t distance(NodeId a, NodeId b) const;
  std::size_t beta(EdgeId edge) const;
  bool is_crossing(EdgeId edge) const;
  bool covers(EdgeId coverer, EdgeId edge) const;
  std::vector<EdgeId> kept() const;

  std::vector<Edge> edges;
  std::vector<NodeId> roots;
  // By node. A root is its own parent, at depth 0.
  std::vector<NodeId> root_of;
  std::vector<std::uint32_t> hops;
  std::vector<NodeId> parent;
  std::vector<std::size_t> depth;
  std::vector<double> resistance;
  // By edge.
  std::vector<double> effectiveness;
  std::vector<double> score;

  std::vector<EdgeId> by_effectiveness;
  std::vector<EdgeId> tree;
  std::vector<EdgeId> ranked;
  std::vector<EdgeId> recovered;

 private:
  void search(const std::vector<std::vector<EdgeId>>& incident);
  void span();
  void root();
  void recover(std::optional<std::size_t> budget);
};

}  // namespace lgrass::test
