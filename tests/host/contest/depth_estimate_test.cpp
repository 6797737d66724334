#include "host/contest/search/depth_estimate.hpp"

#include <gtest/gtest.h>

#include "lgrass/generate.hpp"

namespace lgrass::test {
namespace {

double depth_from_node_0(const detail::GraphData& graph) {
  std::vector<int> hops(graph.nodes, -1);
  std::vector<NodeId> queue{0};
  hops[0] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const NodeId other : graph.around(queue[next])) {
      if (hops[other] >= 0) continue;
      hops[other] = hops[queue[next]] + 1;
      queue.push_back(other);
    }
  }
  return hops[queue.back()];
}

TEST(DepthEstimate, IsWithinAFactorOfFourOfASearch) {
  for (const Family family : {Family::band, Family::grid, Family::cube, Family::random}) {
    const bool is_lattice = family == Family::grid || family == Family::cube;
    const Graph graph = generate({family, 60'000, is_lattice ? 0U : 240'000U});
    const double ratio = detail::estimated_depth(graph.data()) / depth_from_node_0(graph.data());
    EXPECT_TRUE(ratio > 0.25 && ratio < 4) << static_cast<int>(family) << ": " << ratio;
  }
  EXPECT_EQ(detail::estimated_depth(Graph::from_edges(0, std::vector<Edge>()).data()), 0);
}

}  // namespace
}  // namespace lgrass::test
