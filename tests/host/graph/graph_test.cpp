#include <cmath>

#include "host/graph/graph_data.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

std::string text_of(const Graph& graph) {
  GraphFile file;
  file.graph = graph;
  return edges_of(file);
}

std::string built(const std::vector<Edge>& edges, const GraphOptions& options = {}) {
  try {
    return text_of(Graph::from_edges(4, edges, options));
  } catch (const InputError& error) {
    return error.message().text(cli::spell_as_flag);
  }
}

TEST(Graph, PutsEdgesInEdgeOrder) {
  const Graph graph = Graph::from_edges(5, {{3, 0, 4}, {1, 2, 2}, {1, 0, 1}, {2, 3, 8}});
  EXPECT_EQ(text_of(graph), "1-2:1 2-3:2 1-4:4 3-4:8");
  EXPECT_EQ(graph.volume(3), 12);
  EXPECT_EQ(graph.find_edge(3, 0), 2U);
  EXPECT_FALSE(graph.find_edge(0, 2));
  EXPECT_EQ(graph.count_components(), 2U);
  EXPECT_EQ(text_of(graph.subgraph(std::vector<EdgeId>{3, 0})), "1-2:1 3-4:8");
  EXPECT_THROW(graph.edge(4), OptionError);
}

TEST(Graph, SumsVolumesInAscendingOrderOfNeighbourOnAnyThreads) {
  const Graph graph = generate({Family::powerlaw, 6000, 0, Weights::wide, 1, 3});
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const Span<const NodeId> around = graph.neighbours(node);
    ASSERT_TRUE(std::is_sorted(around.begin(), around.end()));
    double volume = 0;
    for (const NodeId other : around)
      volume += graph.edge(graph.find_edge(node, other).value()).weight;
    ASSERT_EQ(graph.volume(node), volume);
  }
}

TEST(Graph, RefusesBadEdges) {
  EXPECT_TRUE(mentions(built({{0, 1, 1}, {0, 4, 1}}), {"entry 1", "node 4"}));
  EXPECT_TRUE(mentions(built({{0, 1, NAN}}), {"(0, 1)", "NaN"}));
  EXPECT_TRUE(mentions(built({{0, 1, INFINITY}}), {"(0, 1)", "infinite"}));
  EXPECT_TRUE(mentions(built({{0, 1, 1e308}, {0, 1, 1e308}}), {"overflows"}));
  EXPECT_THROW(Graph::from_edges(kMaxNodes + 1, std::vector<Edge>()), InputError);
}

TEST(Graph, TakesCsrArraysUnsortedAndWithRepeats) {
  const std::vector<long> offsets{0, 3, 3, 4};
  const std::vector<long> indices{2, 1, 2, 0};
  const std::vector<double> values{1, 5, 2, 3};
  EXPECT_EQ(text_of(Graph::from_csr(3, offsets.data(), indices.data(), values.data())),
            "1-2:5 1-3:3");
  EXPECT_EQ(text_of(Graph::from_csr(3, offsets.data(), indices.data(), nullptr)), "1-2:1 1-3:1");
}

TEST(Graph, RefusesBadCsrArrays) {
  const auto refusal = [](std::vector<int> offsets, std::vector<int> indices) {
    return message_of<InputError>(
        [&] { Graph::from_csr(2, offsets.data(), indices.data(), nullptr); });
  };
  EXPECT_TRUE(mentions(refusal({0, 2, 1}, {1, 0}), {"offsets"}));
  EXPECT_TRUE(mentions(refusal({1, 1, 2}, {1, 0}), {"offsets"}));
  EXPECT_TRUE(mentions(refusal({0, 1, 2}, {1, -1}), {"node -1"}));
}

TEST(Rules, LoopsAndZerosAreNoEdgesAndRepeatsAreSummedInAnyOrder) {
  EXPECT_EQ(built({{1, 1, 3}, {0, 1, 0}, {2, 3, 1}, {2, 3, 2}}), "3-4:3");
  EXPECT_EQ(built({{0, 1, 1e16}, {0, 1, 1}, {0, 1, 1}}),
            built({{0, 1, 1}, {0, 1, 1}, {0, 1, 1e16}}));
}

TEST(Rules, TwoDirectionsAreOneEdgeOnlyIfTheyAgree) {
  EXPECT_EQ(built({{1, 0, 2.0000000001}, {0, 1, 2}}), "1-2:2");
  const std::vector<Edge> unequal{{0, 1, 2}, {1, 0, 4}, {2, 1, 5}};
  EXPECT_TRUE(mentions(built(unequal), {"(0, 1)", "--symmetrize sum|mean|max"}));
  for (const auto& [rule, expected] : {std::pair{Symmetrize::sum, "1-2:6 2-3:5"},
                                       {Symmetrize::mean, "1-2:3 2-3:5"},
                                       {Symmetrize::max, "1-2:4 2-3:5"}}) {
    GraphOptions options;
    options.symmetrize = rule;
    EXPECT_EQ(built(unequal, options), expected);
  }
}

TEST(Rules, ANegativeEdgeNeedsAChoiceEvenIfARepeatOutweighsIt) {
  const std::vector<Edge> edges{{0, 1, 5}, {0, 1, -2}, {2, 3, -1}};
  EXPECT_TRUE(mentions(built(edges), {"(0, 1)", "-2", "--negative abs"}));
  GraphOptions options;
  options.negative = Negative::abs;
  EXPECT_EQ(built(edges, options), "1-2:7 3-4:1");
  options.negative = Negative::drop;
  EXPECT_EQ(built(edges, options), "1-2:5");
}

TEST(Adjacency, IsTheSameOnAnyNumberOfThreads) {
  for (const Family family : {Family::random, Family::powerlaw, Family::band, Family::grounded}) {
    const Graph alone = generate({family, 900, 0, Weights::wide, 1, 1});
    for (const int threads : {3, 20}) {
      const Graph shared = detail::finish_graph(detail::Team::fine_grained(threads),
                                                detail::copy_of_edges(alone.data()));
      for (NodeId node = 0; node < alone.node_count(); ++node) {
        const auto [expected, found] = std::pair(alone.neighbours(node), shared.neighbours(node));
        ASSERT_TRUE(std::equal(expected.begin(), expected.end(), found.begin(), found.end()));
        ASSERT_EQ(shared.volume(node), alone.volume(node));
      }
    }
  }
}

TEST(Generate, GivesAConnectedGraphOfExactlyTheSizeAskedFor) {
  for (const Family family : {Family::random, Family::powerlaw, Family::band}) {
    for (const auto& [nodes, edges] :
         {std::pair{1U, 0U}, {2U, 1U}, {12U, 66U}, {500U, 499U}, {500U, 3001U}}) {
      const Graph graph = generate({family, nodes, edges});
      EXPECT_EQ(graph.node_count(), nodes);
      EXPECT_EQ(graph.edge_count(), edges);
      EXPECT_EQ(graph.count_components(), 1U);
    }
  }
  EXPECT_EQ(generate({Family::grid, 101}).edge_count(), 180U);
  EXPECT_EQ(generate({Family::cube, 27}).edge_count(), 54U);
  EXPECT_EQ(generate({Family::cube, 1}).edge_count(), 0U);
  EXPECT_THROW(generate({Family::random, 10, 46}), OptionError);
  EXPECT_THROW(generate({Family::grid, 9, 12}), OptionError);
}

TEST(Generate, TheDenseFamiliesHaveEveryEdgeAndTheirScalesOfWeight) {
  EXPECT_EQ(generate({Family::bipartite, 7}).edge_count(), 12U);
  EXPECT_EQ(generate({Family::bipartite, 7}).neighbours(0)[0], 3U);
  for (const Family family : {Family::kernel, Family::nested}) {
    const Graph graph = generate({family, 200});
    EXPECT_EQ(graph.edge_count(), 19'900U);
    std::set<int> scales;
    for (EdgeId id = 0; id < graph.edge_count(); ++id)
      scales.insert(static_cast<int>(std::lround(std::log10(graph.edge(id).weight) / 2)));
    EXPECT_EQ(*scales.rbegin(), 0);
    EXPECT_TRUE(family == Family::nested ? scales.size() == 7 : scales.size() > 7);
    EXPECT_EQ(generate({family, 1}).edge_count(), 0U);
    EXPECT_THROW(generate({family, 9, 0, Weights::unit}), OptionError);
    EXPECT_THROW(generate({family, 100'000}), OptionError);
  }
}

TEST(Generate, DependsOnTheSeedAndNotOnTheThreads) {
  const auto text = [](std::uint64_t seed, int threads) {
    return text_of(generate({Family::random, 5000, 0, Weights::uniform, seed, threads}));
  };
  EXPECT_TRUE(text(1, 1) == text(1, 3));
  EXPECT_FALSE(text(1, 1) == text(2, 1));
}

}  // namespace
}  // namespace lgrass::test
