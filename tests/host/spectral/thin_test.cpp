#include <gtest/gtest.h>

#include "host/linear/laplacian.hpp"
#include "host/spectral/thin/thinned_graph.hpp"
#include "host/spectral/thin/thinner.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

std::vector<std::uint64_t> tickets_of(const Draw& draw) {
  std::vector<std::uint64_t> tickets;
  for (const DrawnEdge& edge : draw.edges) tickets.push_back(edge.ticket);
  std::sort(tickets.begin(), tickets.end());
  return tickets;
}

// Clusters in a row. Neighbours are joined by all their pairs, with this weight.
Graph clusters_in_a_row(NodeId clusters, NodeId size, double light) {
  std::vector<Edge> edges;
  for (NodeId v = 0; v < clusters * size; ++v) {
    for (NodeId u = std::max(v / size, 1U) * size - size; u < v; ++u)
      edges.push_back({u, v, u / size == v / size ? 1 : light});
  }
  return graph_of(std::size_t{clusters} * size, edges);
}

TEST(Draw, IsTheSameWhateverThePartsAndTheirOrder) {
  const Graph graph = make_shape(Shape::dense, 400, Weighting::twenty_orders, 1);
  const Estimate degrees = estimate_by(graph.data().volumes);
  const Team team = Team::fine_grained(3);
  const std::size_t edges = graph.edge_count();
  for (const bool by_pair : {false, true}) {
    const DrawRule rule{7, edges / 9, 0, by_pair};
    const auto draw_of = [&](Range range) {
      Draw draw(rule);
      draw.offer(team, degrees, range.begin, range.size(),
                 [&](std::size_t i) { return graph.edge(static_cast<EdgeId>(range.begin + i)); });
      draw.trim(team, degrees);
      return draw;
    };
    Draw merged(rule);
    for (std::size_t part = 5; part-- > 0;)
      merged.merge(team, degrees, draw_of(slice(edges, 5, part)));
    merged.trim(team, degrees);
    const Draw whole = draw_of({0, edges});
    EXPECT_EQ(whole.edges.size(), rule.capacity);
    EXPECT_EQ(merged.threshold, whole.threshold);
    EXPECT_EQ(tickets_of(merged), tickets_of(whole));
  }
}

// The one edge that was drawn across the cut would weigh a million times the whole cut.
TEST(Estimate, IsNotMisledByALuckyEdge) {
  constexpr NodeId kSize = 20;
  constexpr double kLight = 1e-9;
  const Graph graph = clusters_in_a_row(2, kSize, kLight);
  std::vector<Edge> sample;
  std::vector<double> chances;
  for (const Edge& edge : detail::edges_of(graph)) {
    if (edge.weight == kLight && (edge.u != 0 || edge.v != kSize)) continue;
    sample.push_back(edge);
    chances.push_back(edge.weight == kLight ? 1e-6 / (kSize * kSize) : 1);
  }
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Estimate estimate = estimate_by(graph.data().volumes);
    EXPECT_TRUE(probe_sample(Team::alone(), sample, chances, seed, estimate).is_sound);
    EXPECT_GE(estimate.leverage(1, kSize + 1, kLight), 1.0 / (kSize * kSize));
  }
}

TEST(Thinning, KeepsTheDegreesAndEveryLightCut) {
  constexpr NodeId kClusters = 8;
  constexpr NodeId kSize = 60;
  constexpr double kLight = 1e-9;
  const Graph graph = clusters_in_a_row(kClusters, kSize, kLight);
  const std::size_t wanted = thinned_size(graph.node_count(), 0);
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const std::optional<ThinnedGraph> thinned =
        thin(Team::fine_grained(2), graph.data(), wanted, seed);
    ASSERT_TRUE(thinned.has_value());
    EXPECT_EQ(thinned->graph.edge_count(), wanted);
    std::vector<double> cuts(kClusters - 1);
    for (EdgeId id = 0; id < wanted; ++id) {
      const Edge edge = thinned->graph.edge(id);
      ASSERT_EQ(graph.find_edge(edge.u, edge.v), thinned->in_whole[id]);
      if (edge.u / kSize != edge.v / kSize) cuts[edge.u / kSize] += edge.weight;
    }
    for (const double cut : cuts) EXPECT_NEAR(cut / (kLight * kSize * kSize), 1, 0.4);
    for (NodeId node = 0; node < graph.node_count(); ++node)
      ASSERT_NEAR(thinned->graph.volume(node) / graph.volume(node), 1, 0.01);
  }
}

TEST(Thinning, LeavesAGraphThatIsNotMuchLarger) {
  const Graph graph = clusters_in_a_row(8, 20, 1);
  EXPECT_FALSE(
      thin(Team::alone(), graph.data(), thinned_size(graph.node_count(), 0), 1).has_value());
}

}  // namespace
}  // namespace lgrass::test
