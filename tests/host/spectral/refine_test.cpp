#include <set>

#include "host/dispatch.hpp"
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
    ASSERT_EQ(sparsify_on(Team::fine_grained(3), test.graph, options).kept_edges(), kept)
        << test.name;
  }
}

TEST(Refined, IsTheSameOnAnyThreadsWhereTheCoreIsSolvedByIteration) {
  const Graph expander = generate({Family::random, 5000, 25'000});
  Options options = refined();
  options.extra_edges = 6000;
  const auto kept = [&](int threads) {
    return sparsify_on(Team::fine_grained(threads), expander, options, 3).kept_edges();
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

}  // namespace
}  // namespace lgrass::test
