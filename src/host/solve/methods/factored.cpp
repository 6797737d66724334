// The constants here are fitted to `lgrass-bench --solve` on meshes, power grids and networks.
#include "host/solve/methods/factored.hpp"

#include "host/contest/budget.hpp"
#include "host/contest/pipeline.hpp"
#include "host/solve/system/requirements.hpp"
#include "host/spectral/rules.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kRoundsForOneSolve = 6;
// Operations allowed for each node and edge. The whole matrix gets few, as it has alternatives.
constexpr double kWholeFlops = 50;
constexpr double kSparsifierFlops = 2000;
constexpr double kSparsifierFlopsPerSolve = 500;
// The next three are assumed condition numbers of the preconditioned matrix, which say how long a
// pass may go without progress. That under a whole factor is 1 but for rounding.
constexpr double kConditionOfFactor = 10;
// A sparsifier may have a few larger eigenvalues, but CG removes each of those in about one step.
constexpr double kConditionOfSparsifier = 1e3;
constexpr double kConditionOfAnyBudget = 1e5;
// The reweighted rule keeps x'Px within a small multiple of x'Gx, and a tree within a larger one.
constexpr double kErrorFactorOfNewWeights = 100;

class Factored final : public ApproximateInverse {
 public:
  Factored(const System& system, Factor factor) : system_(system), factor_(std::move(factor)) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    return row_space(team, system_.laplacian, lanes, [this, &team](auto* z) {
      system_.components.project(team, z);
      solve(team, z);
      system_.components.project(team, z);
    });
  }

  void apply_block(const Team& team, Span<const VectorView> vectors) const override {
    if (vectors.size() == 1 && vectors[0].stride == 1)
      return solve(team, reinterpret_cast<Block<1>*>(vectors[0].values));
    Blocks<kMostLanes> blocks(system_.laplacian.size());
    team.for_each(blocks.size(), [&](std::size_t i) {
      for (std::size_t k = 0; k < kMostLanes; ++k)
        blocks[i][k] = k < vectors.size() ? vectors[k][i] : 0;
    });
    solve(team, blocks.data());
    team.for_each(blocks.size(), [&](std::size_t i) {
      for (std::size_t k = 0; k < vectors.size(); ++k) vectors[k][i] = blocks[i][k];
    });
  }

  const Factor& factor() const { return factor_; }

 private:
  template <std::size_t kLanes>
  void solve(const Team& team, Block<kLanes>* x) const {
    if (factor_.solve(team, x)) return;
    throw Error(
        Code::not_converged,
        "the sparsifier is too large to factor, and the iteration that solves it instead did not "
        "converge; choose a smaller budget or another method");
  }

  const System& system_;
  Factor factor_;
};

SetupPtr setup_of(const System& system, Factor factor, Method method, std::size_t kept_edges) {
  auto setup = std::make_unique<PreconditionerSetup>();
  setup->info.method = method;
  setup->info.kept_edges = kept_edges;
  if (factor.is_direct()) setup->info.factor_nonzeros = factor.nonzeros();
  if (method == Method::direct) setup->condition = kConditionOfFactor;
  auto inverse = std::make_unique<Factored>(system, std::move(factor));
  if (method == Method::direct) setup->factor = &inverse->factor();
  setup->inverse = std::move(inverse);
  return setup;
}

std::vector<double> excess_of(const System& system, bool may_fall_short) {
  const Laplacian& matrix = system.laplacian;
  const double shift = shift_of(system);
  std::vector<double> excess(matrix.size());
  for (std::size_t row = 0; row < excess.size(); ++row) {
    excess[row] = (may_fall_short ? matrix.excess[row] : std::max(matrix.excess[row], 0.0)) +
                  shift * matrix.diagonal(row);
  }
  return excess;
}

Factor factor_of_whole(const Team& team, const System& system, FactorPolicy policy,
                       const Factor* earlier) {
  const Laplacian& matrix = system.laplacian;
  std::vector<Edge> edges;
  edges.reserve(system.graph.edge_count());
  for (NodeId row = 0; row < matrix.size(); ++row) {
    for (std::size_t arc = matrix.offsets[row];
         arc < matrix.offsets[row + 1] && matrix.neighbours[arc] < row; ++arc)
      edges.push_back({matrix.neighbours[arc], row, matrix.weights[arc]});
  }
  policy.is_dominant = system.is_dominant;
  Factor factor(team, matrix.size(), edges, excess_of(system, !system.is_dominant), policy,
                earlier);
  if (factor.is_indefinite()) refuse_indefinite("its factor has a pivot that is not positive");
  return factor;
}

std::size_t usual_budget(const System& system) {
  const std::size_t nodes = system.graph.node_count();
  const std::size_t off_tree = system.graph.edge_count() + system.components.count() - nodes;
  return std::min(nodes / 4, divide_up(off_tree, 10));
}

// A factor is worth about what the iterations that it saves would cost.
FactorPolicy affordable(const System& system, std::size_t solves, double flops_per_entry,
                        double flops_per_solve) {
  const auto size = static_cast<double>(system.graph.edge_count() + system.size);
  FactorPolicy policy = FactorPolicy::exact(system.graph.edge_count());
  policy.limit.flops =
      std::min(policy.limit.flops,
               5e3 * flops_per_entry +
                   size * (flops_per_entry + flops_per_solve * static_cast<double>(solves)));
  policy.limit.nonzeros = std::min(policy.limit.nonzeros, 1e6 + 40 * size);
  return policy;
}

// The ordering costs time too, so a graph without small separators is not even tried.
FactorPolicy with_narrow_levels(FactorPolicy policy) {
  policy.widest_level = std::cbrt(100 * policy.limit.flops);
  return policy;
}

}  // namespace

FactorPolicy cheap_for_whole(const System& system) {
  return with_narrow_levels(affordable(system, 1, kWholeFlops, kWholeFlops));
}

FactorPolicy as_costly_as_sparsifier(const System& system, std::size_t expected_solves) {
  return with_narrow_levels(
      affordable(system, expected_solves, kSparsifierFlops, kSparsifierFlopsPerSolve));
}

SetupPtr whole_factor(const Team& team, const System& system, const FactorPolicy& policy,
                      const Factor* earlier) {
  Factor factor = factor_of_whole(team, system, policy, earlier);
  if (!factor.is_direct()) return nullptr;
  return setup_of(system, std::move(factor), Method::direct, system.graph.edge_count());
}

SetupPtr sparsifier_factor(const Team& team, const System& system, const SolveOptions& options,
                           std::size_t expected_solves) {
  const Graph& graph = system.graph;
  const bool has_budget = options.extra_edges || options.keep;
  Options chosen;
  chosen.rule = options.rule.value_or(Rule::refined);
  chosen.seed = options.seed;
  chosen.keep = options.keep;
  const bool is_reweighted = rule_row(chosen.rule).has(kNewWeights);
  chosen.extra_edges = has_budget || is_reweighted ? options.extra_edges : usual_budget(system);
  check_budget(chosen);
  const std::size_t rounds =
      has_budget && options.rule
          ? kRefiningRounds
          : std::min(kRoundsForOneSolve + expected_solves - 1, kRefiningRounds);
  const auto on_cpu = [](const auto&... arguments) { return run_on_cpu(arguments...); };
  Result result = rule_row(chosen.rule).apply({team, graph, chosen, on_cpu, rounds});

  const FactorPolicy policy =
      has_budget ? FactorPolicy::exact(graph.edge_count())
                 : affordable(system, expected_solves, kSparsifierFlops, kSparsifierFlopsPerSolve);
  const std::vector<double> excess = excess_of(system, false);
  // The first edges matter most, so the last are dropped until the factor is cheap enough.
  while (true) {
    std::vector<Edge> edges = edges_of(graph, result.kept_edges());
    for (std::size_t i = 0; i < result.weights.size(); ++i) edges[i].weight = result.weights[i];
    Factor factor(team, graph.node_count(), edges, excess, policy);
    if (has_budget || is_reweighted || factor.is_direct() || result.recovered_edges.empty()) {
      auto setup = setup_of(system, std::move(factor), Method::sparsifier, edges.size());
      setup->condition = has_budget ? kConditionOfAnyBudget : kConditionOfSparsifier;
      // New weights can make it larger than the matrix, so that eigenvalues fall below 1.
      setup->is_measured = is_reweighted;
      if (is_reweighted) setup->error_factor = kErrorFactorOfNewWeights;
      setup->info.rule = chosen.rule;
      // The rule's warnings concern the solver's speed, and not its answer.
      for (const Message& message : result.messages)
        add_note(setup->info, message.code, message.wording);
      return setup;
    }
    result.recovered_edges.resize(result.recovered_edges.size() / 2);
  }
}

}  // namespace lgrass::detail
