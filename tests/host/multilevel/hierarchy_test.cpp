#include "host/multilevel/hierarchy.hpp"

#include "host/linear/pcg.hpp"
#include "host/multilevel/choice.hpp"
#include "host/multilevel/levels/coarsening.hpp"
#include "host/multilevel/levels/invariants.hpp"
#include "host/runtime/random.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;
using Values = std::vector<double>;

Values noise(std::size_t size, std::uint64_t seed) {
  Random random(seed);
  Values values(size);
  for (double& value : values) value = static_cast<double>(random.below(2001)) / 1000 - 1;
  return values;
}

Values sparse_excess(std::size_t size) {
  Values excess(size);
  for (std::size_t node = 0; node < size; node += 97) excess[node] = 0.5;
  return excess;
}

double dot(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// x'Ax, from the edges.
double energy(const LevelGraph& graph, const Values& x) {
  double sum = 0;
  for (std::size_t node = 0; node < graph.size; ++node) {
    sum += graph.excess(node) * x[node] * x[node];
    for (std::size_t arc = graph.begins[node]; arc < graph.ends[node]; ++arc)
      sum += graph.weights[arc] * std::pow(x[node] - x[graph.neighbours[arc]], 2) / 2;
  }
  return sum;
}

// Large enough for several blocks, with hubs, stars and a renumbering among them.
std::vector<Graph> large_graphs() {
  return {generate({Family::grid, 20'000}), generate({Family::powerlaw, 8000, 50'000}),
          make_shape(Shape::fan, 15'000, Weighting::uniform, 1),
          make_shape(Shape::grid, 20'000, Weighting::twenty_orders, 1)};
}

Values iterated(const Team& team, const Hierarchy& hierarchy, Values sides, std::size_t count) {
  std::vector<VectorView> views(count);
  for (std::size_t k = 0; k < count; ++k) views[k] = {sides.data() + k, count};
  const auto space = hierarchy.cycle->space(team, count);
  ConjugateGradients pcg(*space, views);
  for (int step = 0; step < 3; ++step) pcg.step({0, 3, HUGE_VAL});
  space->finish(views);
  return sides;
}

TEST(Coarsening, KeepsTheEnergyOfVectorsThatAreConstantOnAggregates) {
  const Team team = Team::fine_grained(3);
  std::vector<Graph> graphs = large_graphs();
  for (const Case& given : property_cases(1, 300)) graphs.push_back(given.graph);
  for (const Graph& graph : graphs) {
    const Laplacian matrix(team, graph, sparse_excess(graph.node_count()));
    const LevelGraph fine(matrix);
    const Coarsening coarse = coarsen(team, fine);
    const Values by_aggregate = noise(coarse.graph.size, 1);
    Values by_node(fine.size);
    for (std::size_t id = 0; id < by_aggregate.size(); ++id) {
      NodeId member = coarse.aggregates[id].first;
      for (std::size_t left = coarse.aggregates[id].members; left > 0; --left) {
        ASSERT_EQ(std::exchange(by_node[member], by_aggregate[id]), 0);
        if (left > 1) member = coarse.next_member[member];
      }
      ASSERT_EQ(member, coarse.aggregates[id].last);
    }
    const double expected = energy(fine, by_node);
    EXPECT_NEAR(energy(coarse.graph, by_aggregate), expected, 1e-11 * expected);
    EXPECT_LE(2 * coarse.graph.size, fine.size + 16);
  }
}

// Tenths of both signs, whose sums are exactly 0 in some orders of addition and not in others.
Laplacian cancelling_lattice(NodeId side, std::uint64_t seed) {
  constexpr std::array kLight{0.1, 0.2, -0.3, -0.1, -0.2, 0.3};
  Random random(seed);
  std::vector<Edge> edges;
  for (NodeId node = 0; node + side + 1 < side * side; ++node) {
    edges.push_back({node, node + 1, 8});
    for (const NodeId other : {node + side - 1, node + side, node + side + 1})
      edges.push_back({node, other, kLight.at(random.below(kLight.size()))});
  }
  return {std::size_t{side} * side, edges, Values(std::size_t{side} * side, 2.5)};
}

TEST(Coarsening, KeepsThePatternSymmetricWhereWeightsCancel) {
  const Team team = Team::fine_grained(2);
  std::ptrdiff_t cancelled = 0;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Laplacian matrix = cancelling_lattice(140, seed);
    LevelGraph graph(matrix);
    for (int level = 0; level < 3; ++level) {
      graph = coarsen(team, graph).graph;
      cancelled += std::count(graph.weights, graph.weights + graph.arcs, 0.0);
      EXPECT_NO_THROW(check_pattern(graph));
      EXPECT_NO_THROW(check_counts(graph, RowOrder(team, graph, true)));
    }
    Values image = noise(matrix.size(), 1);
    Hierarchy::of(team, matrix).cycle->apply(team, image.data());
    EXPECT_GT(dot(image, noise(matrix.size(), 1)), 0);
  }
  EXPECT_GT(cancelled, 0);
}

TEST(Invariants, CatchAnArcWithoutItsReverseAndAWrongCount) {
  const Team team = Team::alone();
  const Laplacian matrix = cancelling_lattice(30, 1);
  Coarsening coarse = coarsen(team, LevelGraph(matrix));
  RowOrder order(team, coarse.graph, true);
  ++order.lower[5];
  EXPECT_THROW(check_counts(coarse.graph, order), Error);
  --coarse.graph.storage.ends[5];
  EXPECT_THROW(check_pattern(coarse.graph), Error);
  --coarse.graph.arcs;
  EXPECT_THROW(check_pattern(coarse.graph), Error);
}

TEST(Hierarchy, WithScaledValuesIsTheScaledCycle) {
  const Team team = Team::fine_grained(3);
  for (const Graph& graph : large_graphs()) {
    Values excess(graph.node_count());
    for (std::size_t node = 0; node < excess.size(); node += 50) excess[node] = 100;
    const Laplacian matrix(team, graph, excess);
    Laplacian tripled(team, graph, excess);
    for (double& weight : tripled.weights) weight *= 3;
    for (double& value : tripled.excess) value *= 3;
    tripled.sum_volumes(team);
    for (const bool needs_doubles : {false, true}) {
      const Hierarchy first = Hierarchy::of(team, matrix, {false, needs_doubles});
      const Hierarchy second = Hierarchy::with_new_values(team, tripled, first.aggregation);
      ASSERT_TRUE(second.cycle);
      EXPECT_NEAR(*second.drift, 1, 1e-4);
      EXPECT_NEAR(second.scaled_condition / first.scaled_condition, 1, 1e-4);
      Values expected = noise(matrix.size(), 1);
      Values found = expected;
      first.cycle->apply(team, expected.data());
      second.cycle->apply(team, found.data());
      for (std::size_t i = 0; i < found.size(); ++i) found[i] = 3 * found[i] - expected[i];
      EXPECT_LT(dot(found, found), (needs_doubles ? 1e-20 : 1e-8) * dot(expected, expected));
    }
  }
}

TEST(Hierarchy, DriftsAsFarAsAnEdgeWithinAnAggregateIsWeakened) {
  const Team team = Team::alone();
  const Graph graph = generate({Family::grid, 2500});
  const Hierarchy first = Hierarchy::of(team, {team, graph, {}});
  const auto with_every_seventh_edge = [&](double factor) {
    std::vector<Edge> edges = detail::edges_of(graph);
    for (std::size_t edge = 0; edge < edges.size(); edge += 7) edges[edge].weight *= factor;
    return Hierarchy::with_new_values(team, {team, Graph::from_edges(2500, edges), {}},
                                      first.aggregation);
  };
  EXPECT_NEAR(*with_every_seventh_edge(0.02).drift, 50, 1);
  EXPECT_FALSE(with_every_seventh_edge(1e-6).cycle);
}

TEST(Hierarchy, IsLinearSymmetricAndPositive) {
  const Team team = Team::fine_grained(2);
  std::vector<Graph> graphs = large_graphs();
  for (const Case& given : property_cases(1, 400)) graphs.push_back(given.graph);
  for (const Graph& graph : graphs) {
    const std::size_t size = graph.node_count();
    const Laplacian matrix(team, graph, sparse_excess(size));
    const auto hierarchy = Hierarchy::of(team, matrix);
    const auto image = [&](Values vector) {
      hierarchy.cycle->apply(team, vector.data());
      return vector;
    };
    const Values u = noise(size, 1);
    const Values v = noise(size, 2);
    Values sum(size);
    for (std::size_t i = 0; i < size; ++i) sum[i] = u[i] + 3 * v[i];
    const double uu = dot(u, image(u));
    const double vv = dot(v, image(v));
    const double uv = dot(u, image(v));
    ASSERT_GE(uu, 0);
    EXPECT_NEAR(uv, dot(v, image(u)), 1e-10 * (uu + vv));
    EXPECT_NEAR(dot(sum, image(sum)), uu + 6 * uv + 9 * vv, 1e-9 * (uu + vv));
  }
}

TEST(Hierarchy, GivesTheSameBitsOnAnyThreadsAndInstructions) {
  for (const Graph& graph : large_graphs()) {
    const Laplacian matrix(Team::alone(), graph, sparse_excess(graph.node_count()));
    for (const auto& [is_diagonal, needs_doubles] :
         {std::pair(false, false), {false, true}, {true, false}, {true, true}}) {
      HierarchyOptions options{is_diagonal, needs_doubles};
      const auto on = [&](int threads, Simd simd) {
        const Team team = Team::fine_grained(threads).with(simd);
        const Hierarchy hierarchy = Hierarchy::of(team, matrix, options);
        Values applied = noise(matrix.size(), 2);
        hierarchy.cycle->apply(team, applied.data());
        return std::array{applied, iterated(team, hierarchy, noise(matrix.size(), 1), 1),
                          iterated(team, hierarchy, noise(8 * matrix.size(), 1), 8)};
      };
      EXPECT_TRUE(on(1, Simd::portable) == on(3, best_simd()));
    }
  }
}

TEST(Hierarchy, GivesEachOfEightLanesWhatItWouldGetAlone) {
  const Team team = Team::fine_grained(2);
  for (const Graph& graph : large_graphs()) {
    const Laplacian matrix(team, graph, Values(graph.node_count(), 1e-3));
    HierarchyOptions options;
    options.needs_doubles = true;
    const auto hierarchy = Hierarchy::of(team, matrix, options);
    const Values sides = noise(8 * matrix.size(), 1);
    const Values together = iterated(team, hierarchy, sides, 8);
    Values side(matrix.size());
    for (std::size_t i = 0; i < side.size(); ++i) side[i] = sides[8 * i + 5];
    const Values alone = iterated(team, hierarchy, side, 1);
    const double largest = largest_of(team, side.size(), [&](std::size_t i) { return alone[i]; });
    for (std::size_t i = 0; i < side.size(); ++i)
      ASSERT_NEAR(together[8 * i + 5], alone[i], 1e-9 * largest);
  }
}

TEST(Hierarchy, TakesFloatsOnlyWhereTheyWillDo) {
  const Team team = Team::alone();
  const Graph grid = generate({Family::grid, 2500});
  const auto has_floats = [&](const Graph& graph, double shift) {
    return Hierarchy::of(team, {team, graph, Values(graph.node_count(), shift)}).has_floats;
  };
  EXPECT_TRUE(has_floats(grid, 0));
  EXPECT_TRUE(has_floats(grid, 1e-6));
  EXPECT_FALSE(has_floats(grid, 1e-13));
  EXPECT_FALSE(has_floats(make_shape(Shape::grid, 2500, Weighting::twenty_orders, 1), 0));
}

TEST(QuickDiagonal, TellsAnExpanderFromTwoThatHardlyTouch) {
  const Team team = Team::alone();
  const auto is_quick = [&](const Graph& graph, double shift) {
    const Laplacian matrix(team, graph, Values(graph.node_count(), shift));
    return quick_diagonal(team, matrix, Components(team, matrix), {}).hierarchy.cycle != nullptr;
  };
  const Graph expander = generate({Family::random, 4000, 32'000});
  std::vector<Edge> twins = detail::edges_of(expander);
  for (const Edge& edge : detail::edges_of(expander))
    twins.push_back({edge.u + 4000, edge.v + 4000, edge.weight});
  twins.push_back({1, 4001, 1e-3});
  EXPECT_TRUE(is_quick(expander, 0));
  EXPECT_FALSE(is_quick(Graph::from_edges(8000, twins), 0));
  EXPECT_FALSE(is_quick(generate({Family::cube, 4096}), 0));
  EXPECT_TRUE(is_quick(generate({Family::cube, 4096}), 1));
}

}  // namespace
}  // namespace lgrass::test
