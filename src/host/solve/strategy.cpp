// The constants here are fitted to `lgrass-bench --solve` on meshes, power grids and networks.
#include "host/contest/budget.hpp"
#include "host/contest/pipeline.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/solve/prepared_system.hpp"
#include "host/spectral/rules.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kRoundsForOneSolve = 6;
// For each node and edge. A sparsifier that is given up has cost more than a look at the whole.
constexpr double kWholeFlops = 300;
constexpr double kSparsifierFlops = 2000;

std::size_t usual_budget(const System& system) {
  const std::size_t nodes = system.graph.node_count();
  const std::size_t off_tree = system.graph.edge_count() + system.components.count() - nodes;
  return std::min(nodes / 4, divide_up(off_tree, 10));
}

// A factor is worth about what the iterations that it saves would cost.
FactorPolicy affordable(const System& system, std::size_t solves, double flops_per_entry) {
  const auto size = static_cast<double>(system.graph.edge_count() + system.size);
  FactorPolicy policy = FactorPolicy::exact(system.graph.edge_count());
  policy.limit.flops = std::min(policy.limit.flops,
                                1e7 + size * (flops_per_entry + 500 * static_cast<double>(solves)));
  policy.limit.nonzeros = std::min(policy.limit.nonzeros, 1e6 + 40 * size);
  return policy;
}

// Ordering costs time too, so a graph with no narrow place is not even tried whole.
bool may_be_affordable(const System& system, const FactorPolicy& policy) {
  const auto width = static_cast<double>(system.components.widest_level());
  return width * width * width < 100 * policy.limit.flops;
}

}  // namespace

Factor choose_preconditioner(const Team& team, const System& system, const SolveOptions& options,
                             std::size_t expected_solves, PreconditionerInfo& info) {
  Stopwatch watch;
  const Graph& graph = system.graph;
  std::vector<double> excess = system.laplacian.excess;
  for (double& value : excess) value = std::max(value, 0.0);
  const auto factor_of = [&](const std::vector<Edge>& edges, const FactorPolicy& policy) {
    Factor factor(graph.node_count(), edges, excess, policy);
    info.kept_edges = edges.size();
    info.factor_nonzeros = factor.is_direct() ? factor.nonzeros() : std::nullopt;
    info.setup_ms += watch.lap();
    return factor;
  };
  info.edges = graph.edge_count();
  info.notes = system.notes;
  info.warnings = system.warnings;
  info.rule = options.rule.value_or(Rule::refined);

  const bool has_budget = options.extra_edges || options.keep;
  const FactorPolicy policy = has_budget ? FactorPolicy::exact(graph.edge_count())
                                         : affordable(system, expected_solves, kSparsifierFlops);
  const FactorPolicy for_whole = affordable(system, expected_solves, kWholeFlops);
  if (!has_budget && !options.rule && may_be_affordable(system, for_whole)) {
    Factor whole = factor_of(edges_of(graph), for_whole);
    if (whole.is_direct()) return whole;
  }

  Options chosen;
  chosen.rule = info.rule;
  chosen.seed = options.seed;
  chosen.keep = options.keep;
  chosen.extra_edges = has_budget ? options.extra_edges : usual_budget(system);
  check_budget(chosen);
  Arena arena;
  const std::size_t rounds =
      has_budget && options.rule
          ? kRefiningRounds
          : std::min(kRoundsForOneSolve + expected_solves - 1, kRefiningRounds);
  Result result = apply_rule(
      {team, arena}, graph, chosen,
      [](const auto&... arguments) { return run_on_cpu(arguments...); }, rounds);
  info.notes.insert(info.notes.end(), result.notes.begin(), result.notes.end());
  // The first edges matter most, so a factor that is too dear sheds the last. A tree has no fill.
  while (true) {
    Factor factor = factor_of(edges_of(graph, result.kept_edges()), policy);
    if (has_budget || factor.is_direct() || result.recovered_edges.empty()) return factor;
    result.recovered_edges.resize(result.recovered_edges.size() / 2);
  }
}

}  // namespace lgrass::detail
