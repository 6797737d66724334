#include "host/factor/factor.hpp"

#include "host/runtime/random.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

TEST(Factor, SolvesDirectlyAndByIterationWithAndWithoutExcess) {
  const Team team = Team::fine_grained(2);
  Random random(1);
  for (int shape = 0; shape < 4 * kShapes; ++shape) {
    const Graph graph = make_shape(static_cast<Shape>(shape / 4), 90, Weighting::few, shape);
    std::vector<double> excess(graph.node_count());
    for (double& value : excess) value = shape % 2 == 1 && random.below(20) == 0 ? 0.5 : 0;
    const Laplacian matrix(team, graph, excess);
    const bool direct = shape % 4 < 2;
    const Factor factor(team, matrix.size(), detail::edges_of(graph), excess,
                        direct ? FactorPolicy::exact(0) : FactorPolicy{});
    EXPECT_TRUE(factor.is_direct() || !direct);

    std::vector<Lanes> b(matrix.size());
    for (Lanes& value : b) value = {{static_cast<double>(random.below(9)), 0}};
    Components(team, matrix).project(team, b.data());
    std::vector<Lanes> x = b;
    EXPECT_TRUE(factor.solve(team, x.data()));
    for (std::size_t row = 0; row < b.size(); ++row) {
      const double rounding = 1e-14 * matrix.diagonal(row) * std::abs(x[row][0]);
      ASSERT_NEAR(matrix.row_times(row, x.data())[0], b[row][0], 1e-7 + rounding) << shape;
      ASSERT_EQ(x[row][1], 0);
    }
  }
}

// Two heavy cliques, joined by one light edge: the drop across it is the current over its weight.
TEST(Factor, KeepsALightEdgeBesideHeavyOnes) {
  for (const double light : {1e-6, 1e-12, 1e-30}) {
    std::vector<Edge> edges{{0, 5, light}};
    for (NodeId v = 0; v < 10; ++v) {
      for (NodeId u = v / 5 * 5; u < v; ++u) edges.push_back({u, v, 1e8});
    }
    const Factor factor(Team::alone(), 10, edges, {}, FactorPolicy::exact(0));
    ASSERT_TRUE(factor.is_direct());
    std::vector<Block<1>> x(10);
    x[2][0] = 1;
    x[7][0] = -1;
    EXPECT_TRUE(factor.solve(Team::for_work(1, 0), x.data()));
    EXPECT_NEAR((x[2][0] - x[7][0]) * light, 1, 1e-7) << light;
  }
}

TEST(Factor, SaysWhenTheIterationOnItsCoreFails) {
  const Graph graph = generate({Family::grid, 2500});
  FactorPolicy policy;
  policy.stopping.most_iterations = 2;
  std::vector<Block<1>> x(2500);
  x[100][0] = 1;
  x[2000][0] = -1;
  EXPECT_FALSE(Factor(Team::alone(), 2500, detail::edges_of(graph), {}, policy)
                   .solve(Team::alone(), x.data()));
}

TEST(Elimination, LeavesACoreSmallerThanTwiceTheExtraEdges) {
  const Graph graph = generate({Family::random, 3000, 3049});
  EXPECT_LT(Elimination(3000, detail::edges_of(graph), {}).core_nodes.size(), 100U);
}

}  // namespace
}  // namespace lgrass::test
