#include <Eigen/Dense>
#include <cstdlib>
#include <set>

#include "host/factor/ordering/dissection.hpp"
#include "host/factor/ordering/minimum_degree.hpp"
#include "host/factor/ordering/separator.hpp"
#include "host/factor/supernodal/ldl.hpp"
#include "host/runtime/random.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

Laplacian with_excess(const Graph& graph, double excess) {
  return {Team::alone(), graph, std::vector<double>(graph.node_count(), excess)};
}

std::shared_ptr<const Analysis> analysis_of(const Laplacian& matrix, bool is_dissected) {
  const Pattern pattern(matrix);
  const Order order =
      is_dissected ? nested_dissection(Team::fine_grained(2), pattern) : minimum_degree(pattern);
  return std::make_shared<const Analysis>(pattern, EliminationTree(pattern, order));
}

// By node, for the right-hand sides b(node, lane).
template <std::size_t kLanes, class Entry>
std::vector<Block<kLanes>> solved(const Team& team, const SupernodalLdl& ldl, const Entry& b) {
  const Analysis& analysis = *ldl.analysis;
  std::vector<Block<kLanes>> x(ldl.vector_size());
  for (std::size_t column = 0; column < analysis.size(); ++column) {
    for (std::size_t k = 0; k < kLanes; ++k) x[column][k] = b(analysis.order[column], k);
  }
  ldl.solve(team, x.data());
  std::vector<Block<kLanes>> by_node;
  for (const NodeId column : analysis.column_of) by_node.push_back(x[column]);
  return by_node;
}

double wave(std::size_t node, std::size_t lane) {
  return std::sin(static_cast<double>(node * (lane + 1)));
}

TEST(EliminationTree, CountsTheFillOfAPlainElimination) {
  for (int shape = 0; shape < kShapes; ++shape) {
    const Graph graph = make_shape(static_cast<Shape>(shape), 70, Weighting::few, shape);
    const Pattern pattern(with_excess(graph, 0));
    Order shuffled(pattern.size());
    std::iota(shuffled.begin(), shuffled.end(), 0);
    Random random(shape);
    for (std::size_t i = shuffled.size(); i > 1; --i)
      std::swap(shuffled[i - 1], shuffled[random.below(i)]);
    const EliminationTree tree(pattern, shuffled);
    const std::vector<NodeId> place = places_in(tree.order);
    std::vector<std::set<NodeId>> below(pattern.size());
    for (NodeId column = 0; column < pattern.size(); ++column) {
      std::set<NodeId>& rows = below[column];
      for (const NodeId other : pattern.around(tree.order[column])) rows.insert(place[other]);
      rows.erase(rows.begin(), rows.upper_bound(column));
      ASSERT_EQ(tree.heights[column], rows.size()) << shape;
      ASSERT_EQ(tree.parents[column], rows.empty() ? kNoNode : *rows.begin()) << shape;
      if (!rows.empty()) below[*rows.begin()].insert(rows.begin(), rows.end());
    }
  }
}

TEST(Dissection, BeatsMinimumDegreeOnACubeAndLeavesRandAlone) {
  if (!can_find_separators()) GTEST_SKIP() << "built without METIS";
  const Laplacian matrix = with_excess(generate({Family::cube, 8000}), 1);
  std::srand(7);
  const int expected = std::rand();
  std::srand(7);
  const std::shared_ptr<const Analysis> dissected = analysis_of(matrix, true);
  EXPECT_EQ(std::rand(), expected);
  EXPECT_LT(dissected->cost.flops, 0.8 * analysis_of(matrix, false)->cost.flops);
  EXPECT_EQ(analysis_of(matrix, true)->order, dissected->order);
}

TEST(SupernodalLdl, AgreesWithADenseSolve) {
  for (int turn = 0; turn < 2 * kShapes; ++turn) {
    std::vector<Edge> edges =
        detail::edges_of(make_shape(static_cast<Shape>(turn / 2), 330, Weighting::few, turn));
    // The dense solve would lose digits to the heavy edges of some shapes.
    for (Edge& edge : edges) edge.weight = std::min(edge.weight, 3.0);
    const Graph graph = Graph::from_edges(330, edges);
    const Laplacian matrix = with_excess(graph, 0.01);
    const auto size = static_cast<Eigen::Index>(matrix.size());
    Eigen::MatrixXd dense = 0.01 * Eigen::MatrixXd::Identity(size, size);
    for (const auto [u, v, weight] : edges) {
      dense(u, v) = dense(v, u) = -weight;
      dense(u, u) += weight;
      dense(v, v) += weight;
    }
    const Eigen::VectorXd exact = dense.llt().solve(
        Eigen::VectorXd::NullaryExpr(size, [](Eigen::Index node) { return wave(node, 0); }));
    const Team team = Team::fine_grained(2).with(turn % 4 < 2 ? best_simd() : Simd::portable);
    const SupernodalLdl ldl(team, analysis_of(matrix, turn % 3 == 0), matrix, matrix.excess,
                            turn % 2 == 0 ? Pivots::by_sums : Pivots::from_diagonal);
    ASSERT_TRUE(ldl.is_sound);
    const std::vector<Block<1>> x = solved<1>(team, ldl, wave);
    for (Eigen::Index node = 0; node < size; ++node)
      ASSERT_NEAR(x[node][0], exact[node], 1e-8 * exact.cwiseAbs().maxCoeff()) << turn;
  }
}

// Both are large enough for tiles, for many groups, and for runs that are cut into panels.
std::vector<Graph> graphs_with_tall_panels() {
  return {generate({Family::cube, 6859}), generate({Family::random, 1500, 12'000})};
}

TEST(SupernodalLdl, GivesTheSameBitsOnAnyThreads) {
  for (const Graph& graph : graphs_with_tall_panels()) {
    const Laplacian matrix = with_excess(graph, 0.01);
    const std::shared_ptr<const Analysis> analysis = analysis_of(matrix, true);
    ASSERT_GT(analysis->levels(), 3U);
    const auto on = [&](int threads) {
      const Team team = Team::fine_grained(threads);
      const SupernodalLdl ldl(team, analysis, matrix, matrix.excess, Pivots::by_sums);
      return std::pair(solved<1>(team, ldl, wave), solved<8>(team, ldl, wave));
    };
    const auto [one, eight] = on(1);
    for (std::size_t node = 0; node < matrix.size(); ++node) {
      ASSERT_NEAR(matrix.row_times(node, one.data())[0], wave(node, 0), 1e-9);
      ASSERT_NEAR(matrix.row_times(node, eight.data())[5], wave(node, 5), 1e-9);
    }
    for (const int threads : {2, 7}) {
      const auto [other_one, other_eight] = on(threads);
      for (std::size_t node = 0; node < matrix.size(); ++node) {
        ASSERT_EQ(other_one[node].lane, one[node].lane);
        ASSERT_EQ(other_eight[node].lane, eight[node].lane);
      }
    }
  }
}

// A current equal to each node's excess raises all nodes to 1, however small the excess.
TEST(SupernodalLdl, KeepsAnExcessFarBelowTheLastBitOfTheDiagonal) {
  for (const Graph& graph : graphs_with_tall_panels()) {
    const Laplacian matrix = with_excess(graph, 1e-40);
    const Team team = Team::fine_grained(3);
    const SupernodalLdl ldl(team, analysis_of(matrix, false), matrix, matrix.excess,
                            Pivots::by_sums);
    for (const Block<1>& x : solved<1>(team, ldl, [](std::size_t, std::size_t) { return 1e-40; }))
      ASSERT_NEAR(x[0], 1, 1e-12);
  }
}

TEST(SupernodalLdl, SaysWhenAPivotIsNotPositive) {
  const Laplacian matrix = with_excess(generate({Family::grid, 400}), -0.1);
  EXPECT_FALSE(SupernodalLdl(Team::alone(), analysis_of(matrix, false), matrix, matrix.excess,
                             Pivots::from_diagonal)
                   .is_sound);
}

}  // namespace
}  // namespace lgrass::test
