#include "host/contest/rank/covered_pairs.hpp"

#include <gtest/gtest.h>

#include "host/contest/search/roots.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/sparsify.hpp"
#include "support/mixtures.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

struct DenseCase {
  explicit DenseCase(const Graph& graph) : indexed_forest(forest_of(graph)) {
    const ScoreView scores = score_view(graph.data(), indexed_forest.forest);
    Options all;
    all.keep = 1;
    for (const EdgeId edge : sparsify(graph, all).recovered_edges) {
      Candidate& placed = edges.emplace_back(scores.candidate(edge, kTop));
      placed.lca = tree.lca(placed.u, placed.v);
    }
  }

  static IndexedForest forest_of(const Graph& graph) {
    const Team team = Team::alone();
    std::vector<EdgeId> tree_edges = sparsify(graph).tree_edges;
    std::sort(tree_edges.begin(), tree_edges.end());
    const std::array roots{first_root(team, graph.data())};
    return indexed(team, root_forest(team, graph.data(), roots, tree_edges));
  }

  IndexedForest indexed_forest;
  CoverTree tree{indexed_forest.forest, indexed_forest.lca.view()};
  /// Every off-tree edge.
  std::vector<Candidate> edges;
};

TEST(CoveredPairs, HasExactlyWhatAnEdgeCoversByTheDefinition) {
  std::size_t covered = 0;
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Case given = make_dense_mixture(seed, 3000);
    if (given.graph.count_components() > 1) continue;
    const DenseCase dense(given.graph);
    for (std::size_t i = 0; i < dense.edges.size(); i += 401) {
      CoveredPairs pairs(Team::alone(), dense.tree, 1'000'000);
      std::array<std::uint8_t, 1> flag{};
      ASSERT_TRUE(pairs.recover({&dense.edges[i], 1}, 1, flag));
      for (const Candidate& edge : dense.edges) {
        ASSERT_EQ(pairs.has(edge.u, edge.v), dense.tree.covers(dense.edges[i], edge)) << given.name;
        covered += pairs.has(edge.u, edge.v) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(covered, 1000U);
}

// Large enough for several batches, from which covered edges are dropped before they are scored.
TEST(CoveredPairs, LeavesTheEdgesThatThePapersAlgorithmKeeps) {
  for (const Family family : {Family::kernel, Family::nested}) {
    GenerateOptions shape;
    shape.family = family;
    shape.nodes = 400;
    const Graph graph = generate(shape);
    for (const double keep : {0.02, 0.05, 0.2}) {
      Options fast;
      fast.keep = keep;
      fast.threads = 2;
      Options paper = fast;
      paper.algorithm = Algorithm::basic;
      EXPECT_TRUE(sparsify(graph, fast).kept_edges() == sparsify(graph, paper).kept_edges())
          << keep;
    }
  }
}

TEST(CoveredPairs, GivesUpOnSpidersAndTheQueriesThenGiveTheSameEdges) {
  const Case spiders = make_dense_mixture(3, 200'000);
  ASSERT_EQ(spiders.name, "two spiders; one pair in 1");
  const DenseCase dense(spiders.graph);
  std::vector<std::uint8_t> covered(dense.edges.size());
  EXPECT_FALSE(CoveredPairs(Team::alone(), dense.tree, dense.edges.size())
                   .recover(dense.edges, dense.edges.size() / 25, covered));
  Options paper;
  paper.algorithm = Algorithm::basic;
  EXPECT_TRUE(sparsify(spiders.graph).kept_edges() == sparsify(spiders.graph, paper).kept_edges());
}

}  // namespace
}  // namespace lgrass::test
