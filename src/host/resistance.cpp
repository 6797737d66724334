// The entry points for effective resistances.
#include "lgrass/resistance.hpp"

#include "host/factor/factored_resistances.hpp"
#include "host/graph/dominance.hpp"
#include "host/multilevel/choice.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/pair_resistances.hpp"
#include "host/solve/prepared_system.hpp"
#include "host/spectral/leverage.hpp"
#include "host/words/messages.hpp"

namespace lgrass {
namespace detail {
namespace {

constexpr std::size_t kAlwaysExactNodes = 1000;

void check(const ResistanceOptions& options) {
  check_tolerance(options.tolerance);
  if (!(options.epsilon > 0 && options.epsilon < 1))
    throw OptionError(mention(OptionId::epsilon) + " must lie between 0 and 1");
}

// With k probes of signs, an edge misses by epsilon with a chance of at most
// 2 exp(-k (epsilon^2 / 4 - epsilon^3 / 6)), after Achlioptas. All edges together get 1%.
double probes_for(std::size_t edges, double epsilon) {
  const double rate = epsilon * epsilon * (1.0 / 4 - epsilon / 6);
  return std::ceil(std::log(200 * static_cast<double>(std::max<std::size_t>(edges, 1))) / rate);
}

// Absent if a solve for each node of a small graph, or else the probes, would take less time.
std::optional<Resistances> by_inversion(const Team& team, const Graph& graph, bool is_small,
                                        double probes, const ResistanceOptions& options) {
  constexpr double kToleranceOfProbes = 1e-4;
  constexpr double kLeastNanoseconds = 1e8;
  const double share = share_of_host_time(team, graph.node_count(), graph.edge_count());
  if (share == 0) return std::nullopt;
  const std::size_t solves =
      single_solves_worth(is_small ? graph.node_count() : static_cast<std::size_t>(probes));
  const double otherwise = IterationCost(graph.node_count(), graph.edge_count(),
                                         is_small ? options.tolerance : kToleranceOfProbes)
                               .hierarchy(static_cast<double>(solves));
  std::optional<std::vector<double>> values =
      exact_edge_resistances(team, graph, std::max(share * otherwise, kLeastNanoseconds));
  if (!values) return std::nullopt;
  Resistances result;
  result.values = std::move(*values);
  result.solves = 1;
  return result;
}

Resistances estimate(const Team& team, const Graph& graph, std::size_t probes,
                     const ResistanceOptions& options) {
  const Laplacian laplacian(team, graph, {});
  const Components components(team, laplacian);
  const IterativeSolver solver(team, laplacian, components, {HUGE_VAL, 2000, 1e-8});
  const Leverages leverages =
      estimate_leverages(team, graph.data(), laplacian, solver, probes, options.seed);
  Resistances result;
  result.epsilon = options.epsilon;
  result.solves = round_up(probes, kMostLanes);
  result.values.resize(graph.edge_count());
  team.for_each(graph.edge_count(), [&](std::size_t edge) {
    result.values[edge] = leverages.values[edge] / graph.data().weights[edge];
  });
  const GraphData& data = graph.data();
  // The drop along a heavy edge is then lost in the last bits of the potentials.
  if (!leverages.is_sound || data.max_weight > 1e24 * data.min_weight) {
    add_messages(result,
                 {{Code::inaccurate, Severity::doubt,
                   "the weights span so many orders that the estimates may not be accurate"}});
    result.is_in_doubt = true;
  }
  return result;
}

Resistances of_all_edges(const Graph& graph, const ResistanceOptions& options) {
  constexpr double kIterationsOfProbes = 10;
  const double probes = probes_for(graph.edge_count(), options.epsilon);
  const bool is_small =
      graph.node_count() <= kAlwaysExactNodes || static_cast<double>(graph.node_count()) <= probes;
  const std::shared_ptr<Offload> offload = Offload::of(
      DeviceChoice(options), {probes / kMostLanes, kMostLanes, kIterationsOfProbes, false});
  const Team team = Team::for_work(options.threads, graph.edge_count()).with(offload.get());
  std::optional<Resistances> found = by_inversion(team, graph, is_small, probes, options);
  if (!found && is_small) return pair_resistances(graph, pairs_of(graph), options);
  if (!found) found = estimate(team, graph, static_cast<std::size_t>(probes), options);
  if (offload) offload->report(*found);
  return std::move(*found);
}

// On weights of a very wide range only a factor keeps the digits, and a GPU passes over the factor.
template <class Find>
Resistances with_host_in_reserve(ResistanceOptions options, const Find& find) {
  try {
    Resistances result = find(options);
    if (!result.is_in_doubt || result.backend == Backend::cpu) return result;
  } catch (const Error& error) {
    if (error.code() != Code::not_converged || options.backend == Backend::cpu) throw;
  }
  options.backend = Backend::cpu;
  Resistances result = find(options);
  add_warning(result, Code::ran_on_cpu,
              "ran on the CPU: the GPU's solves left some values in doubt");
  return result;
}

template <class Find>
Resistances checked(const Graph& graph, const ResistanceOptions& options, const Find& find) {
  check(options);
  return compute("finding resistances", options.hooks, [&] {
    require_memory(64 * graph.edge_count() + 600 * graph.node_count(), "finding resistances");
    Resistances result = with_host_in_reserve(options, find);
    if (has_own_diagonal(graph.data())) {
      add_note(
          result, Code::substituted,
          "the conductances are the magnitudes of the matrix's entries, and its diagonal is left "
          "out");
    }
    return result;
  });
}

}  // namespace
}  // namespace detail

Resistances resistances(const Graph& graph, Span<const NodePair> pairs,
                        const ResistanceOptions& options) {
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (const NodeId node = std::max(pairs[i].u, pairs[i].v); node >= graph.node_count()) {
      throw InputError("pair " + std::to_string(i) + " has the node " + std::to_string(node) +
                       ", and the graph has " + std::to_string(graph.node_count()));
    }
  }
  return detail::checked(graph, options, [&](const ResistanceOptions& chosen) {
    return detail::pair_resistances(graph, pairs, chosen);
  });
}

Resistances edge_resistances(const Graph& graph, const ResistanceOptions& options) {
  return detail::checked(graph, options, [&](const ResistanceOptions& chosen) {
    return detail::of_all_edges(graph, chosen);
  });
}

std::vector<NodePair> pairs_of(const Graph& graph) {
  std::vector<NodePair> pairs;
  pairs.reserve(graph.edge_count());
  for (const auto [u, v] : graph.data().ends) pairs.push_back({u, v});
  return pairs;
}

}  // namespace lgrass
