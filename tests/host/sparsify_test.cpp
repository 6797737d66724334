#include <cmath>
#include <thread>

#include "host/dispatch.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/mixtures.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using detail::Simd;
using detail::Team;

constexpr std::array<Algorithm, 3> kExact{Algorithm::basic, Algorithm::parallel, Algorithm::fast};

Options with(Algorithm algorithm, int threads = 0) {
  Options options;
  options.algorithm = algorithm;
  options.threads = threads;
  return options;
}

void expect_oracle(const Case& test, std::optional<std::size_t> budget) {
  const Oracle oracle(test.graph, budget);
  for (const Algorithm algorithm : kExact) {
    for (const int threads : {1, 2, 5}) {
      if (algorithm == Algorithm::basic && threads == 5) continue;
      Options options = with(algorithm);
      options.extra_edges = budget;
      const Simd simd = threads == 2 ? Simd::portable : detail::best_simd();
      const Result result =
          detail::sparsify_on(Team::fine_grained(threads).with(simd), test.graph, options);
      SCOPED_TRACE(test.name + ", " + to_string(algorithm) + " x" + std::to_string(threads));
      ASSERT_EQ(result.tree_edges, oracle.tree);
      ASSERT_EQ(result.recovered_edges, oracle.recovered);
      ASSERT_EQ(result.components, oracle.roots.size());
    }
  }
}

TEST(Sparsify, EqualsTheOracleWithTheContestsBudget) {
  for (const Case& test : property_cases(2, 400)) expect_oracle(test, {});
}

TEST(Sparsify, EqualsTheOracleWithABudgetThatTakesEveryEdge) {
  for (const Case& test : property_cases(2, 120)) expect_oracle(test, 1'000'000);
}

TEST(Sparsify, EqualsTheOracleWithOtherBudgets) {
  std::size_t turn = 0;
  for (const Case& test : property_cases(2, 150)) {
    expect_oracle(test, test.graph.edge_count() * (turn++ % 5) / 8);
  }
}

TEST(Sparsify, EqualsTheOracleOnDenseShapes) {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const Case test = make_dense_mixture(seed, 500 + 40 * seed);
    expect_oracle(test, {});
    expect_oracle(test, test.graph.edge_count() * (1 + seed % 3) / 16);
  }
}

TEST(Sparsify, EqualsTheOracleOnMixturesOfShapes) {
  for (std::uint64_t seed = 1; seed <= 240; ++seed) {
    const Case test = make_mixture(seed, 40 + seed);
    const std::array<std::optional<std::size_t>, 3> budgets{std::nullopt, seed / 4, 1'000'000};
    expect_oracle(test, budgets[seed % 3]);
  }
}

// Long seams, so that edges are thinned over several batches, with and without an exact budget.
TEST(Sparsify, AlgorithmsAgreeOnLargerMixturesAndGroundedGrids) {
  std::vector<Case> cases;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) cases.push_back(make_mixture(seed, 4000));
  for (const Family family : {Family::grid, Family::cube, Family::grounded}) {
    for (const Weights weights : {Weights::uniform, Weights::unit})
      cases.push_back({"lattice", generate({family, 6000, 0, weights})});
  }
  for (std::size_t i = 0; i < cases.size(); ++i) {
    Options options = with(Algorithm::basic);
    if (i % 2 == 0) options.extra_edges = 30 * i;
    const std::vector<EdgeId> expected = sparsify(cases[i].graph, options).kept_edges();
    for (const Algorithm algorithm : {Algorithm::parallel, Algorithm::fast}) {
      options.algorithm = algorithm;
      for (const Team& team : {Team::alone(), Team::fine_grained(4)}) {
        EXPECT_TRUE(detail::sparsify_on(team, cases[i].graph, options).kept_edges() == expected)
            << cases[i].name << ", " << to_string(algorithm) << " x" << team.size();
      }
    }
  }
}

// Large enough for the k-d trees, several bitmaps, and the sorts' threaded levels.
TEST(Sparsify, AlgorithmsAgreeOnLargerGraphsOfEveryShape) {
  for (int shape = 0; shape < kShapes; ++shape) {
    const auto weighting = shape % 2 == 0 ? Weighting::few : Weighting::uniform;
    const Graph graph = make_shape(static_cast<Shape>(shape), 12'000, weighting, shape);
    Options options = with(Algorithm::basic);
    options.keep = 0.8;
    const std::vector<EdgeId> expected = sparsify(graph, options).kept_edges();
    for (const Algorithm algorithm : {Algorithm::parallel, Algorithm::fast}) {
      options.algorithm = algorithm;
      options.threads = 3;
      EXPECT_TRUE(sparsify(graph, options).kept_edges() == expected)
          << shape << to_string(algorithm);
    }
  }
}

TEST(Sparsify, SixtyFourThreadsChangeNothing) {
  const Graph graph = make_shape(Shape::dense, 600, Weighting::few, 1);
  for (const Algorithm algorithm : {Algorithm::parallel, Algorithm::fast}) {
    EXPECT_EQ(detail::sparsify_on(Team::fine_grained(64), graph, with(algorithm)).kept_edges(),
              Oracle(graph).kept());
  }
}

TEST(Sparsify, ReproducesTheOfficialResults) {
  std::vector<Options> settings{with(Algorithm::basic)};
  for (const int threads : {1, 2, 7, 64}) {
    settings.push_back(with(Algorithm::parallel, threads));
    settings.push_back(with(Algorithm::fast, threads));
  }
  expect_official_results(settings);
}

TEST(Baseline, AgreesWhereNoScoresNearlyTie) {
  for (const Shape shape : {Shape::random, Shape::dense, Shape::grid, Shape::islands, Shape::star,
                            Shape::caterpillar, Shape::path_with_chords}) {
    const Graph graph = make_shape(shape, 80, Weighting::uniform, 3);
    Options options = with(Algorithm::baseline);
    EXPECT_EQ(sparsify(graph, options).kept_edges(), Oracle(graph).kept());
    options.extra_edges = 30;
    EXPECT_EQ(sparsify(graph, options).kept_edges(), Oracle(graph, 30).kept());
  }
}

TEST(Baseline, RefusesALargeGraphAndNamesTheOthers) {
  const Graph graph = make_shape(Shape::path, kBaselineMaxNodes + 1, Weighting::unit, 0);
  EXPECT_TRUE(
      mentions(message_of<ResourceError>([&] { sparsify(graph, with(Algorithm::baseline)); }),
               {"1000 nodes", "basic", "parallel", "fast"}));
}

TEST(Budget, KeepIsAShareOfAllEdgesAndNeverCutsTheTree) {
  const Graph graph = generate({Family::random, 100, 1000});
  Options options;
  options.keep = 0.29;  // 0.29 * 1000 is just under 290.
  const Result enough = sparsify(graph, options);
  EXPECT_EQ(enough.kept_edges().size(), 290U);
  EXPECT_TRUE(enough.notes.empty());
  options.keep = 0.05;
  const Result tree_only = sparsify(graph, options);
  EXPECT_EQ(tree_only.kept_edges().size(), 99U);
  EXPECT_TRUE(mentions(tree_only.notes.at(0), {"99", "50"}));
}

TEST(Budget, ABridgeIsKeptAtEveryBudget) {
  const GraphFile file = read_text("1 2\n2 3\n1 3\n4 5\n5 6\n4 6\n3 4\n");
  Options options;
  for (std::size_t extra = 0; extra < 4; ++extra) {
    options.extra_edges = extra;
    const Graph kept = file.graph.subgraph(sparsify(file.graph, options).kept_edges());
    EXPECT_EQ(kept.edge_count(), 5 + std::min<std::size_t>(extra, 2));
    EXPECT_EQ(kept.count_components(), 1U);
    EXPECT_TRUE(kept.find_edge(2, 3));
  }
}

TEST(Sparsify, RefusesBadOptions) {
  const auto refusal = [](void (*change)(Options&)) {
    Options options;
    change(options);
    return message_of<OptionError>([&] { sparsify(Graph(), options); });
  };
  EXPECT_TRUE(mentions(refusal([](Options& o) { o.keep = 1.5; }), {"keep"}));
  EXPECT_TRUE(mentions(refusal([](Options& o) { o.keep = NAN; }), {"keep"}));
  EXPECT_TRUE(mentions(refusal([](Options& o) { o.keep = 1, o.extra_edges = 1; }), {"both"}));
  EXPECT_TRUE(mentions(refusal([](Options& o) { o.threads = -1; }), {"threads"}));
  EXPECT_TRUE(mentions(
      refusal([](Options& o) { o.algorithm = Algorithm::basic, o.backend = Backend::cuda; }),
      {"parallel and fast"}));
}

TEST(Sparsify, EveryAlgorithmBlamesTheSameEdgeForAnOverflow) {
  const Graph huge = Graph::from_edges(4, {{0, 1, 1}, {0, 2, 1.7e308}, {0, 3, 1}});
  const Graph tiny = Graph::from_edges(3, {{0, 1, 2e-310}, {0, 2, 3e-310}, {1, 2, 1e-310}});
  for (const Algorithm algorithm : kExact) {
    EXPECT_TRUE(mentions(message_of<EdgeError>([&] { sparsify(huge, with(algorithm)); }),
                         {"(0, 2)", "effectiveness overflows"}));
    EXPECT_TRUE(mentions(message_of<EdgeError>([&] { sparsify(tiny, with(algorithm)); }),
                         {"(0, 1)", "so small", "overflows"}));
  }
}

TEST(Sparsify, ExtremeWeightsThatDoNotOverflowAreAccepted) {
  for (const double scale : {1e-300, 1e300}) {
    const Graph graph = Graph::from_edges(
        4, {{0, 1, scale}, {1, 2, 2 * scale}, {2, 3, 3 * scale}, {0, 3, scale}, {0, 2, scale}});
    EXPECT_EQ(sparsify(graph).kept_edges(), Oracle(graph).kept());
  }
}

TEST(Sparsify, AWorkspaceServesGraphsOfAnySizeInTurn) {
  Workspace workspace;
  for (const std::size_t nodes : {50, 20'000, 300, 30'000, 2}) {
    const Graph graph = generate({Family::powerlaw, nodes});
    EXPECT_TRUE(sparsify(graph, {}, workspace).kept_edges() == sparsify(graph).kept_edges())
        << nodes;
  }
}

TEST(Sparsify, ThreadsMayCallItAtOnce) {
  const Graph graph = generate({Family::random, 4000});
  std::vector<std::vector<EdgeId>> results(4);
  std::vector<std::thread> callers;
  callers.reserve(results.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    callers.emplace_back(
        [&, i] { results[i] = sparsify(graph, with(kExact[i % 3], 2)).kept_edges(); });
  }
  for (std::thread& caller : callers) caller.join();
  for (const auto& result : results) EXPECT_TRUE(result == sparsify(graph).kept_edges());
}

}  // namespace
}  // namespace lgrass::test
