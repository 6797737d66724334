#include <cmath>

#include "host/solve/prepared_system.hpp"
#include "host/solve/refinement.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/solve.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

using Values = std::vector<double>;

Graph matrix(const std::string& body) {
  return read_text("%%MatrixMarket matrix array real symmetric\n" + body).graph;
}

void expect_solution(const Graph& system, const Values& b, const Values& expected) {
  std::vector<SolveOptions> choices(4);
  choices[1].extra_edges = 0;
  choices[2].method = Method::multilevel;
  choices[3].method = Method::diagonal;
  for (const SolveOptions& options : choices) {
    const Solution solution = solve(system, b, options);
    ASSERT_TRUE(solution.converged);
    for (std::size_t i = 0; i < expected.size(); ++i)
      EXPECT_NEAR(solution.x[i], expected[i], 1e-6) << i;
  }
}

TEST(Solve, TakesSddMatricesOfAnySigns) {
  expect_solution(matrix("3 3\n3 -1 -1 2 -1 2\n"), {-2, 0, 3, 1, 0, 0}, {1, 2, 3, 1, 1, 1});
  expect_solution(matrix("3 3\n2 1 -1 2 -1 3\n"), {1, 2, 6}, {1, 2, 3});
  expect_solution(matrix("3 3\n2 1 1 2 1 2\n"), {7, 8, 9}, {1, 2, 3});
  expect_solution(matrix("2 2\n2 0 4\n"), {2, 2}, {1, 0.5});
}

TEST(Solve, TakesDefiniteMatricesThatAreNotDominant) {
  expect_solution(matrix("2 2\n5 -2 1\n"), {1, 0}, {1, 2});
  expect_solution(matrix("3 3\n3 2 2 3 2 3\n"), {13, 14, 15}, {1, 2, 3});
}

TEST(Solve, ASingularComponentGetsAZeroMean) {
  const Graph graph = Graph::from_edges(5, {{0, 1, 1}, {2, 3, 2}});
  expect_solution(graph, {1, -1, 4, -4, 0}, {0.5, -0.5, 1, -1, 0});
  expect_solution(matrix("3 3\n1 -1 0 1 0 2\n"), {1, -1, 4}, {0.5, -0.5, 2});
  expect_solution(matrix("3 3\n0.333333 -0.3333333 0 0.666667 -0.3333333 0.333333\n"), {1, 0, -1},
                  {1 / 0.333333, 0, -1 / 0.333333});
  EXPECT_TRUE(mentions(message_of<InputError>([&] {
                         solve(graph, Values{1, -1, 4, -3, 0});
                       }),
                       {"no solution", "row 3", "sums to 1"}));
}

TEST(Solve, RefusesWhatIsIndefiniteOrDoesNotFit) {
  const auto refusal = [](const Graph& system, const Values& b) {
    return message_of<InputError>([&] { solve(system, b); });
  };
  EXPECT_TRUE(mentions(refusal(matrix("2 2\n3 -2 1\n"), {1, 1}), {"not SDD", "row 2"}));
  EXPECT_TRUE(mentions(refusal(matrix("2 2\n-1 2 -3\n"), {1, -1}), {"not SDD", "row 1"}));
  EXPECT_TRUE(mentions(refusal(matrix("2 2\n0 -1 0\n"), {1, -1}), {"not SDD"}));
  EXPECT_TRUE(mentions(refusal(matrix("2 2\n2 -1 2\n"), {1, 1, 1}), {"3 numbers"}));
  EXPECT_TRUE(mentions(refusal(matrix("2 2\n2 -1 2\n"), {1, NAN}), {"not finite"}));
}

TEST(Solve, ReportsTheTrueResidualAndWhenItRunsOut) {
  const Graph graph = generate({Family::cube, 512});
  Values b(512);
  b.front() = 1e-200;
  b.back() = -1e-200;
  SolveOptions options;
  options.rule = Rule::contest;
  options.max_iterations = 4;
  const Solution early = solve(graph, b, options);
  EXPECT_FALSE(early.converged);
  EXPECT_EQ(early.iterations, 4U);
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const auto [u, v, weight] = graph.edge(id);
    b[u] -= weight * (early.x[u] - early.x[v]);
    b[v] += weight * (early.x[u] - early.x[v]);
  }
  double squares = 0;
  for (const double value : b) squares += (value * 1e200) * (value * 1e200);
  EXPECT_NEAR(early.residual, std::sqrt(squares / 2), 1e-9);
}

TEST(Solve, ChangesCourseWhenItsPatienceRunsOut) {
  const Graph graph = generate({Family::grid, 4900});
  Values b(4900);
  b.front() = 1;
  b.back() = -1;
  SolveOptions direct;
  direct.method = Method::direct;
  const Values expected = solve(graph, b, direct).x;
  const detail::Team team = detail::Team::alone();
  const SolveOptions options;
  detail::System system(team, graph);
  detail::Plan plan(team, system, options, 1);
  ASSERT_EQ(plan.at(0).info.method, Method::multilevel);
  plan.iterations_to_fallback = 3;
  const detail::DoubleDoubleVector side{system.to_cover(team, b), {}};
  detail::Refined refined{&side, {}};
  const std::size_t reached = detail::refine_solutions(team, plan, options, std::array{&refined});
  EXPECT_EQ(reached, plan.size() - 1);
  EXPECT_EQ(refined.end, detail::Refined::End::solved);
  EXPECT_EQ(refined.setup->info.method, Method::direct);
  for (std::size_t i = 0; i < b.size(); ++i)
    ASSERT_NEAR(refined.x.high[i], expected[i], 1e-6 * expected[0]);
}

TEST(Solver, StartsFromTheFallbackThatHasTakenOver) {
  const Graph graph = generate({Family::grid, 4900});
  Values b(4900);
  b.front() = 1;
  b.back() = -1;
  const detail::PreparedSystem prepared(graph, {}, 1);
  // Ordinary graphs need no fallback, so the hierarchy is given up early.
  const_cast<detail::Plan&>(prepared.plan(detail::Variant::as_given)).iterations_to_fallback = 3;
  std::atomic<std::size_t> stage{0};
  const Solution first = prepared.solve(b, {{}, {}, &stage});
  const Solution second = prepared.solve(b, {{}, {}, &stage});
  EXPECT_EQ(second.preconditioner.method, Method::direct);
  EXPECT_GT(first.iterations, 3U);
  EXPECT_EQ(second.iterations, 1U);
  EXPECT_NEAR(second.x[0], first.x[0], 1e-6 * first.x[0]);
  EXPECT_EQ(prepared.solve(b, {}).iterations, first.iterations);
}

TEST(Solver, WritesIntoAnyArrayWhatASingleSolveGives) {
  constexpr std::size_t kRows = 4900;
  constexpr std::size_t kColumns = 10;
  const Graph graph = generate({Family::grid, kRows});
  Values b(kColumns * kRows);
  for (std::size_t column = 1; column < kColumns; ++column) {
    b[column * kRows + column] = 1;
    b[column * kRows + 100] = -1;
  }
  const Solver solver(graph);
  const Values expected = solver.preconditioner().solve(b).x;
  Values x(b.size(), 7);
  EXPECT_TRUE(solver.solve(b, x).x.empty());
  EXPECT_EQ(x, expected);
  EXPECT_EQ(solver.solve(b, x, {x}).iterations, 0U);
  Values in_place = b;
  solver.solve(in_place, in_place);
  EXPECT_EQ(in_place, expected);

  b.back() = 5;  // The last column then has no solution.
  in_place = b;
  EXPECT_THROW(solver.solve(in_place, in_place), InputError);
  EXPECT_EQ(in_place, b);
  EXPECT_THROW(solver.solve(b, {x.data(), kRows}), InputError);
  EXPECT_THROW(solver.solve(b, x, {{}, 0.0}), OptionError);
}

TEST(Solve, TellsRowsFromColumns) {
  const std::vector<int> offsets{0, 2, 4};
  const std::vector<int> indices{0, 1, 0, 1};
  const Values values{1.25, -1, -1 - 1e-10, 1.25};
  SolveOptions options;
  options.tolerance = 1e-14;
  for (const bool by_columns : {false, true}) {
    GraphOptions given;
    given.by_columns = by_columns;
    const Graph matrix = Graph::from_csr(2, offsets.data(), indices.data(), values.data(), given);
    const Values x = solve(matrix, Values{1, 0}, options).x;
    EXPECT_NEAR(x[1] / x[0], (by_columns ? 1 : 1 + 1e-10) / 1.25, 1e-13);
  }
}

TEST(Preconditioner, IsSymmetricAndKeepsTheExcess) {
  SolveOptions options;
  options.extra_edges = 0;
  const Preconditioner preconditioner(matrix("3 3\n9 -3 -2 4 -1 3\n"), options);
  EXPECT_EQ(preconditioner.info().kept_edges, 2U);
  std::vector<Values> inverse{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  for (Values& column : inverse) preconditioner.apply(column, column);
  EXPECT_NEAR(inverse[0][0], 0.25, 1e-12);
  EXPECT_NEAR(inverse[1][2], inverse[2][1], 1e-12);
  EXPECT_THROW(preconditioner.apply(Values{1}, inverse[0]), InputError);
}

}  // namespace
}  // namespace lgrass::test
