#include "lgrass/quality.hpp"

#include "support/checks.hpp"

namespace lgrass::test {
namespace {

// Cutting one edge of a ring of n leaves the eigenvalues 1 and n.
TEST(Quality, OfARingIsExactAndNeedsNoDenseMatrix) {
  constexpr NodeId kNodes = 50'000;
  std::vector<Edge> edges;
  for (NodeId node = 0; node < kNodes; ++node) edges.push_back({node, (node + 1) % kNodes, 1});
  const Graph ring = Graph::from_edges(kNodes, edges);
  edges.pop_back();
  const Quality path = quality(ring, Graph::from_edges(kNodes, edges));
  EXPECT_NEAR(path.condition.value(), kNodes, 1);
  EXPECT_LE(path.iterations.value(), 3);
  EXPECT_EQ(path.tree_stretch, 2.0 * (kNodes - 1));
  EXPECT_EQ(path.factor_nonzeros, 2 * kNodes - 1);
  edges.pop_back();
  const Quality cut = quality(ring, Graph::from_edges(kNodes, edges));
  EXPECT_FALSE(cut.components_preserved || cut.condition || cut.iterations);
}

TEST(Quality, MatchesASparsifierByItsLabels) {
  const GraphFile graph = read_text("a b 2\nb c 3\na c 4\nc d 5\n");
  GraphFile matched;
  matched.graph = match_sparsifier(graph, read_text("d c\nb c\n"));
  EXPECT_EQ(edges_of(matched), "2-3:3 3-4:5");
  matched.graph = match_sparsifier(graph, read_text("d c 7\n"));
  EXPECT_EQ(edges_of(matched), "3-4:7");
  for (const char* stray : {"a b\nb d\n", "a b\nb z\n"}) {
    EXPECT_TRUE(mentions(message_of<InputError>([&] { match_sparsifier(graph, read_text(stray)); }),
                         {"input:2:", "not in the graph"}));
  }
}

}  // namespace
}  // namespace lgrass::test
