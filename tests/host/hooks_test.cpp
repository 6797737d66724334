#include <algorithm>

#include "lgrass/embed.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/solve.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

std::vector<double> dipoles(std::size_t nodes, std::size_t count) {
  std::vector<double> sides(nodes * count);
  for (std::size_t k = 0; k < count; ++k) {
    sides[k * nodes + k] = 1;
    sides[k * nodes + nodes - 1] = -1;
  }
  return sides;
}

TEST(Hooks, ProgressRisesThroughEachLongCall) {
  const Graph graph = generate({Family::random, 3000});
  std::vector<double> shares;
  const Hooks hooks{{}, [&](double share) { shares.push_back(share); }};
  const auto expect_rise = [&](const char* call) {
    ASSERT_GT(shares.size(), 5U) << call;
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end())) << call;
    EXPECT_TRUE(shares.front() < 0.3 && shares.back() > 0.8 && shares.back() <= 1) << call;
    shares.clear();
  };
  for (const Rule rule : {Rule::refined, Rule::reweighted}) {
    Options options;
    options.rule = rule;
    options.hooks = hooks;
    sparsify(graph, options);
    expect_rise(to_string(rule));
  }
  SolveOptions solving;
  solving.keep = 0.2;
  solving.hooks = hooks;
  solve(graph, dipoles(3000, 11), solving);
  expect_rise("solve");
  ResistanceOptions measuring;
  measuring.hooks = hooks;
  edge_resistances(graph, measuring);
  expect_rise("resistances");
  EmbedOptions embedding;
  embedding.dimensions = 20;
  embedding.hooks = hooks;
  embed(graph, embedding);
  expect_rise("embed");
}

TEST(Hooks, AStopLeavesThePreconditionerAsItWas) {
  const Graph graph = generate({Family::grid, 2500});
  const std::vector<double> side = dipoles(2500, 1);
  bool stops = false;
  SolveOptions options;
  options.hooks.should_stop = [&] { return stops; };
  const Preconditioner preconditioner(graph, options);
  const Solution expected = preconditioner.solve(side);
  stops = true;
  EXPECT_THROW(preconditioner.solve(side), Interrupted);
  EXPECT_THROW(Preconditioner(graph, options), Interrupted);
  stops = false;
  EXPECT_EQ(preconditioner.solve(side).x, expected.x);
}

TEST(Hooks, AScopeCoversCallsWithoutOptionsButNotItsOwnHooks) {
  const Hooks hooks{[] { return generate({Family::grid, 4}).edge_count() == 4; }};
  {
    const HookScope scope(hooks);
    EXPECT_THROW(generate({}), Interrupted);
  }
  EXPECT_EQ(generate({}).node_count(), 1000U);
}

}  // namespace
}  // namespace lgrass::test
