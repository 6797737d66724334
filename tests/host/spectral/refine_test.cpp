#include <set>

#include "host/dispatch.hpp"
#include "host/linear/factor.hpp"
#include "host/runtime/random.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/quality.hpp"
#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

Options refined() {
  Options options;
  options.rule = Rule::refined;
  return options;
}

Quality quality_of(const Graph& graph, const Options& options) {
  return quality(graph, graph.subgraph(sparsify(graph, options).kept_edges()));
}

TEST(Factor, SolvesDirectlyAndByIterationWithAndWithoutExcess) {
  const Team team = Team::fine_grained(2);
  Random random(1);
  for (int shape = 0; shape < 4 * kShapes; ++shape) {
    const Graph graph = make_shape(static_cast<Shape>(shape / 4), 90, Weighting::few, shape);
    std::vector<double> excess(graph.node_count());
    for (double& value : excess) value = shape % 2 == 1 && random.below(20) == 0 ? 0.5 : 0;
    const Laplacian matrix(graph, excess);
    const bool direct = shape % 4 < 2;
    const Factor factor(matrix.size(), detail::edges_of(graph), excess,
                        direct ? FactorPolicy::exact(0) : FactorPolicy{});
    EXPECT_TRUE(factor.is_direct() || !direct);

    std::vector<Block<2>> b(matrix.size());
    for (Block<2>& value : b) value = {{static_cast<double>(random.below(9)), 0}};
    Components(matrix).project(team, b.data());
    std::vector<Block<2>> x = b;
    factor.solve(team, x.data());
    for (std::size_t row = 0; row < b.size(); ++row) {
      const double rounding = 1e-14 * matrix.diagonal(row) * std::abs(x[row][0]);
      ASSERT_NEAR(matrix.row_times(row, x.data())[0], b[row][0], 1e-7 + rounding) << shape;
      ASSERT_EQ(x[row][1], 0);
    }
  }
}

TEST(Elimination, LeavesACoreSmallerThanTwiceTheExtraEdges) {
  const Graph graph = generate({Family::random, 3000, 3049});
  EXPECT_LT(Elimination(3000, detail::edges_of(graph), {}).core_nodes.size(), 100U);
}

TEST(Refined, MeetsEveryBudgetWithTheSameEdgesOnAnyThreads) {
  std::size_t turn = 0;
  for (const Case& test : property_cases(1, 80)) {
    const Oracle oracle(test.graph);
    Options options = refined();
    if (turn++ % 3 != 0) options.extra_edges = test.graph.edge_count() * (turn % 4) / 4;
    const Result result = sparsify(test.graph, options);
    const std::size_t budget =
        options.extra_edges.value_or(std::max<std::size_t>(oracle.ranked.size() / 25, 2));
    const std::vector<EdgeId> kept = result.kept_edges();
    ASSERT_EQ(result.tree_edges, oracle.tree) << test.name;
    ASSERT_EQ(result.recovered_edges.size(), std::min(budget, oracle.ranked.size())) << test.name;
    ASSERT_EQ(std::set<EdgeId>(kept.begin(), kept.end()).size(), kept.size()) << test.name;
    Arena arena;
    ASSERT_EQ(sparsify_on({Team::fine_grained(3), arena}, test.graph, options).kept_edges(), kept)
        << test.name;
  }
}

TEST(Refined, IsTheSameOnAnyThreadsWhereTheCoreIsSolvedByIteration) {
  const Graph expander = generate({Family::random, 5000, 25'000});
  Options options = refined();
  options.extra_edges = 6000;
  Arena arena;
  const auto kept = [&](int threads) {
    return sparsify_on({Team::fine_grained(threads), arena}, expander, options, 3).kept_edges();
  };
  const std::vector<EdgeId> first = kept(1);
  EXPECT_TRUE(kept(3) == first);
  options.seed = 2;
  EXPECT_FALSE(kept(1) == first);
}

TEST(Refined, NeedsFarFewerIterationsThanTheContestRuleOnAMesh) {
  const Graph mesh = generate({Family::grid, 3600});
  const Quality contest = quality_of(mesh, {});
  const Quality better = quality_of(mesh, refined());
  EXPECT_EQ(better.kept_edges, contest.kept_edges);
  EXPECT_LT(better.iterations.value(), 0.7 * contest.iterations.value());
}

TEST(Refined, StopsNearTheConditionNumberAskedFor) {
  const Graph mesh = generate({Family::grid, 900});
  Options options = refined();
  options.condition = 30;
  const Result result = sparsify(mesh, options);
  EXPECT_LE(result.condition.value(), 30);
  EXPECT_NEAR(quality(mesh, mesh.subgraph(result.kept_edges())).condition.value(), 24, 7);
  options.condition = 1;
  EXPECT_EQ(sparsify(generate({Family::grid, 16}), options).kept_edges().size(), 24U);
}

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
