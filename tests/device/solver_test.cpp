// The solver's kernels against the host's, on one and the same hierarchy, and then whole jobs.
#include <thread>

#include "device/offload.hpp"
#include "host/linear/pcg.hpp"
#include "host/spectral/leverage.hpp"
#include "lgrass/embed.hpp"
#include "lgrass/generate.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/solve.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

using namespace detail;
using Values = std::vector<double>;

template <class AnyOptions>
AnyOptions with_backend(Backend backend = Backend::cuda) {
  AnyOptions options;
  options.backend = backend;
  options.cuda_min_edges = 0;
  return options;
}

// Whatever is built on its team runs on the GPU until leave(), and on the host from then on.
class TwinBackends {
 public:
  void leave() { offload_->give_up(DeviceError("a test has left it")); }
  const Team& team() const { return team_; }

 private:
  std::shared_ptr<Offload> offload_ =
      Offload::of(DeviceChoice(with_backend<SolveOptions>(Backend::automatic)), {});
  Team team_ = Team::fine_grained(2).with(offload_.get());
};

// In order: a level that is visited twice, long rows, a hub in the matrix, one in a restriction,
// many components, and weights so wide that the cycle is in doubles and ends in a factor.
std::vector<Case> solver_cases() {
  return {{"grid", generate({Family::grid, 5000})},
          {"dense", make_shape(Shape::dense, 300, Weighting::uniform, 1)},
          {"fan", make_shape(Shape::fan, 1300, Weighting::uniform, 1)},
          {"star", generate({Family::grounded, 1300})},
          {"leaves", graph_of(2600,
                              [] {
                                std::vector<Edge> edges{{0, 1, 1}};
                                for (NodeId leaf = 2; leaf < 2600; ++leaf)
                                  edges.push_back({leaf % 2, leaf, 1});
                                return edges;
                              }())},
          {"triangles", make_shape(Shape::triangles, 900, Weighting::few, 1)},
          {"islands", make_shape(Shape::islands, 900, Weighting::uniform, 1)},
          {"wide", make_shape(Shape::grid, 900, Weighting::twenty_orders, 1)}};
}

// Interleaved products of the matrix, so that each has a solution.
Values products(const Laplacian& matrix, std::size_t count) {
  Values all(count * matrix.size());
  Random random(count);
  Blocks<1> x(matrix.size());
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t row = 0; row < x.size(); ++row) {
      const double diagonal = matrix.diagonal(row);
      x[row][0] =
          diagonal > 0 ? (static_cast<double>(random.below(201)) - 100) / std::sqrt(diagonal) : 0;
    }
    for (std::size_t row = 0; row < x.size(); ++row)
      all[row * count + k] = matrix.row_times(row, x.data())[0];
  }
  return all;
}

std::vector<VectorView> views_in(Values& all, std::size_t count) {
  std::vector<VectorView> views(count);
  for (std::size_t k = 0; k < count; ++k) views[k] = {all.data() + k, count};
  return views;
}

// In the energy's norm, which weighs every row fairly and ignores null vectors.
double energy_distance(const Graph& graph, const Values& found, const Values& expected) {
  const std::size_t count = found.size() / graph.node_count();
  double apart = 0;
  double whole = 0;
  for (const auto [u, v, weight] : detail::edges_of(graph)) {
    for (std::size_t k = 0; k < count; ++k) {
      const double drop = expected[u * count + k] - expected[v * count + k];
      apart += weight * std::pow(found[u * count + k] - found[v * count + k] - drop, 2);
      whole += weight * drop * drop;
    }
  }
  return std::sqrt(apart / whole);
}

double largest_distance(const Values& found, const Values& expected) {
  double apart = 0;
  double largest = 0;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (!(std::abs(found.at(i) - expected[i]) <= apart)) apart = std::abs(found[i] - expected[i]);
    largest = std::max(largest, std::abs(expected[i]));
  }
  return apart / largest;
}

TEST(DeviceSolver, TheCycleEqualsItsHostTwin) {
  for (const auto& [name, graph] : solver_cases()) {
    for (const bool is_diagonal : {false, true}) {
      TwinBackends twins;
      const Laplacian matrix(twins.team(), graph, {});
      const Hierarchy hierarchy = Hierarchy::of(twins.team(), matrix, {is_diagonal});
      ASSERT_NE(hierarchy.cycle->on_device(), nullptr);
      const auto images = [&] {
        std::array<Values, 3> all{products(matrix, 1), products(matrix, 3), products(matrix, 8)};
        hierarchy.cycle->apply_block(twins.team(), views_in(all[0], 1));
        hierarchy.cycle->apply_block(twins.team(), views_in(all[1], 3));
        hierarchy.cycle->apply_roughly(twins.team(), views_in(all[2], 8));
        return all;
      };
      const auto found = images();
      EXPECT_TRUE(images() == found) << name;
      twins.leave();
      const auto expected = images();
      const double rounding = name == "wide" ? 1e-5 : 1e-12;
      EXPECT_LT(energy_distance(graph, found[0], expected[0]), rounding) << name;
      EXPECT_LT(energy_distance(graph, found[1], expected[1]), rounding) << name;
      EXPECT_LT(energy_distance(graph, found[2], expected[2]), 1e-3) << name;
    }
  }
}

struct Iterated {
  Values x;
  /// Of each lane: all that the stopping rule and the estimates of eigenvalues read.
  Values scalars;
};

// The last lane sits out the second step.
Iterated two_steps(const Team& team, const Laplacian& matrix, const Hierarchy& hierarchy,
                   std::size_t count) {
  Iterated result{products(matrix, count), {}};
  std::vector<VectorView> views = views_in(result.x, count);
  for (VectorView& view : views) view.scale = energy_scale(team, matrix, view);
  const auto space = hierarchy.cycle->space(team, count);
  ConjugateGradients pcg(*space, views);
  pcg.precondition();
  pcg.advance((1U << count) - 1);
  const Lanes quotients = pcg.rayleigh_quotient();
  for (std::size_t k = 0; k < count; ++k) {
    const CgLane& lane = pcg[k];
    result.scalars.insert(result.scalars.end(), {lane.first_squares, lane.rz, lane.largest_z,
                                                 lane.largest_x, lane.alpha, quotients[k]});
  }
  pcg.precondition();
  pcg.advance(((1U << count) - 1) >> 1);
  EXPECT_EQ(pcg[count - 1].alpha, 0);
  EXPECT_EQ(pcg.steps(), 2U);
  space->finish(views);
  return result;
}

TEST(DeviceSolver, TheStepsOfCgEqualTheirHostTwins) {
  std::size_t turn = 0;
  for (const auto& [name, graph] : solver_cases()) {
    for (const HierarchyOptions options :
         {HierarchyOptions{false, false}, {false, true}, {true, false}}) {
      TwinBackends twins;
      const Laplacian matrix(twins.team(), graph, {});
      const Hierarchy hierarchy = Hierarchy::of(twins.team(), matrix, options);
      const std::size_t count = std::array<std::size_t, 5>{1, 2, 3, 8, 5}[turn++ % 5];
      const Iterated found = two_steps(twins.team(), matrix, hierarchy, count);
      twins.leave();
      const Iterated expected = two_steps(twins.team(), matrix, hierarchy, count);
      const double rounding = hierarchy.has_floats || name == "wide" ? 5e-3 : 1e-9;
      EXPECT_LT(energy_distance(graph, found.x, expected.x), rounding) << name << turn;
      for (std::size_t i = 0; i < expected.scalars.size(); ++i)
        EXPECT_NEAR(found.scalars[i] / expected.scalars[i], 1, rounding)
            << name << turn << " " << i;
    }
  }
}

TEST(DeviceSolver, TheProbesEqualTheirHostTwins) {
  for (const auto& [name, graph] : solver_cases()) {
    if (name == "grid") continue;
    TwinBackends twins;
    const Team& team = twins.team();
    const Laplacian matrix(team, graph, {});
    const Components components(team, matrix);
    const IterativeSolver solver(team, matrix, components, {HUGE_VAL, 200, 1e-8});
    const Leverages found = estimate_leverages(team, graph.data(), matrix, solver, 16, 1);
    twins.leave();
    const Leverages expected = estimate_leverages(team, graph.data(), matrix, solver, 16, 1);
    EXPECT_TRUE(found.is_sound && expected.is_sound) << name;
    EXPECT_LT(largest_distance({found.values.begin(), found.values.end()},
                               {expected.values.begin(), expected.values.end()}),
              5e-3)
        << name;
  }
}

TEST(DeviceSolver, ProbesThatRunOutOfIterationsSaySo) {
  const Graph graph = generate({Family::grid, 400});
  const TwinBackends twins;
  const Laplacian matrix(twins.team(), graph, {});
  const Components components(twins.team(), matrix);
  const IterativeSolver solver(twins.team(), matrix, components, {HUGE_VAL, 2, 1e-8});
  EXPECT_FALSE(estimate_leverages(twins.team(), graph.data(), matrix, solver, 8, 1).is_sound);
}

Values unit_current(const Graph& graph) {
  Values b(graph.node_count());
  if (graph.edge_count() == 0) return b;
  b[graph.edge(0).u] = 1;
  b[graph.edge(0).v] = -1;
  return b;
}

Values by_factor(const Graph& graph, const Values& b) {
  SolveOptions options;
  options.method = Method::direct;
  return solve(graph, b, options).x;
}

TEST(DeviceSolver, SolvesEveryShapeAsAFactorDoes) {
  for (const auto& [name, graph] : property_cases(1, 100)) {
    const Values b = unit_current(graph);
    const Solution solution = solve(graph, b, with_backend<SolveOptions>());
    EXPECT_TRUE(solution.converged) << name;
    if (graph.edge_count() == 0 || solution.is_in_doubt) continue;
    EXPECT_EQ(solution.device.value().parts.at(0), "iterations") << name;
    EXPECT_LT(largest_distance(solution.x, by_factor(graph, b)), 1e-6) << name;
  }
}

TEST(DeviceSolver, OnlyVectorsCrossForASecondSolveAndOnlyValuesForAnUpdate) {
  const Graph graph = generate({Family::random, 1000, 12'000});
  auto options = with_backend<SolveOptions>();
  options.method = Method::multilevel;
  Solver solver(graph, options);
  const Values b = unit_current(graph);
  Values x(b.size());
  const DeviceUsage first = solver.solve(b, x).device.value();
  const Solution again = solver.solve(b, x);
  const DeviceUsage& second = again.device.value();
  // Two passes and a last look, with floats going up and doubles coming down.
  EXPECT_LE(second.bytes_up, 3 * sizeof(float) * b.size());
  EXPECT_LE(second.bytes_down,
            2 * sizeof(double) * b.size() + (2 * again.iterations + 8) * sizeof(CgLane));

  std::vector<Edge> edges = detail::edges_of(graph);
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i].weight *= 1 + 0.1 * static_cast<double>(i % 5);
  const Graph changed = Graph::from_edges(graph.node_count(), edges);
  solver.update(changed);
  const Solution updated = solver.solve(b, x);
  EXPECT_EQ(updated.backend, Backend::cuda);
  EXPECT_LT(updated.device.value().bytes_up,
            first.bytes_up - 2 * sizeof(NodeId) * graph.edge_count());
  EXPECT_LT(largest_distance(x, by_factor(changed, b)), 1e-6);
}

TEST(DeviceSolver, ThreadsShareASolverAndGetTheSameBits) {
  const Graph graph = generate({Family::grid, 400});
  const Solver solver(graph, with_backend<SolveOptions>());
  const Values b = unit_current(graph);
  std::array<Values, 3> all{b, b, b};
  solver.solve(b, all[0]);
  std::thread other([&] { solver.solve(b, all[1]); });
  solver.solve(b, all[2]);
  other.join();
  EXPECT_TRUE(all[1] == all[0] && all[2] == all[0]);
}

TEST(DeviceSolver, AHookStopsASolveAndTheSolverGoesOn) {
  const Graph graph = generate({Family::grid, 400});
  bool stops = true;
  auto options = with_backend<SolveOptions>();
  options.hooks.iteration = [&](std::size_t iteration, double /*residual*/) {
    if (stops && iteration == 3) throw Interrupted();
  };
  const Preconditioner solver(graph, options);
  const Values b = unit_current(graph);
  EXPECT_THROW(solver.solve(b), Interrupted);
  stops = false;
  EXPECT_LT(largest_distance(solver.solve(b).x, by_factor(graph, b)), 1e-6);
}

TEST(DeviceSolver, AFactorRunsOnTheHostAndSaysSo) {
  const Graph graph = generate({Family::grid, 100});
  auto options = with_backend<SolveOptions>();
  options.method = Method::direct;
  const Solution solution = solve(graph, unit_current(graph), options);
  EXPECT_TRUE(solution.backend == Backend::cpu && !solution.device);
  EXPECT_TRUE(mentions(solution.preconditioner.warnings.at(0), {"ran on the CPU"}));
}

TEST(DeviceSolver, PairsAndEigenvaluesEqualTheHosts) {
  const Graph graph = generate({Family::grid, 400});
  const std::vector<NodePair> pairs{{0, 399}, {5, 6}, {17, 200}, {3, 300}};
  const Resistances found = resistances(graph, pairs, with_backend<ResistanceOptions>());
  EXPECT_EQ(found.backend, Backend::cuda);
  EXPECT_LT(largest_distance(found.values, resistances(graph, pairs).values), 1e-6);
  const Embedding embedding = embed(graph, with_backend<EmbedOptions>());
  EXPECT_EQ(embedding.device.value().parts, std::vector<std::string>{"preconditioner"});
  EXPECT_LT(largest_distance(embedding.eigenvalues, embed(graph).eigenvalues), 1e-4);
}

TEST(DeviceSolver, ResistancesThatOnlyAFactorCanFindComeFromTheHost) {
  std::vector<Edge> edges = detail::edges_of(generate({Family::grid, 49}));
  Random random(1);
  for (Edge& edge : edges)
    edge.weight = std::pow(10.0, static_cast<double>(random.below(101)) - 50);
  const Graph graph = Graph::from_edges(49, edges);
  const Resistances found = edge_resistances(graph, with_backend<ResistanceOptions>());
  EXPECT_TRUE(found.backend == Backend::cpu && found.values == edge_resistances(graph).values);
  EXPECT_TRUE(mentions(found.notes.at(0), {"ran on the CPU"}));
}

TEST(DeviceSolver, AutoTakesManySolvesOfALargeGraphAndLeavesOneOfASmall) {
  const auto share = [](double solves, std::size_t nodes, std::size_t threads) {
    return gpu_time_over_hosts({solves}, {nodes, 2 * nodes}, threads, false);
  };
  EXPECT_GT(share(1, 100'000, 2), 1);
  EXPECT_GT(share(1000, 1000, 2), 1);
  EXPECT_LT(share(100, 1'000'000, 2), 0.3);
  EXPECT_GT(share(100, 1'000'000, 64), 2 * share(100, 1'000'000, 2));
  const Graph graph = generate({Family::grid, 400});
  SolveOptions options;
  options.backend = Backend::automatic;
  const Solution solution = solve(graph, unit_current(graph), options);
  EXPECT_TRUE(solution.backend == Backend::cpu &&
              solution.x == solve(graph, unit_current(graph)).x);
}

}  // namespace
}  // namespace lgrass::test
