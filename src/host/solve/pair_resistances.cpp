// A pair's resistance is the drop between its nodes under a unit current from one to the other.
// Where a component has more pairs than nodes in them, each of those nodes instead sends one
// current to the first. If x[u] is the solution for node u, then R(u, v) = (x[u][u] - x[u][v]) +
// (x[v][v] - x[v][u]). Components do not touch, so one right-hand side serves a current in each.
//
// Both savings can cancel digits. A pair that has lost too many is solved again by itself.
//
// Where a factor is faster than those solves, they serve only the pairs that it leaves in doubt.
#include "host/solve/pair_resistances.hpp"

#include "host/factor/factored_resistances.hpp"
#include "host/graph/parts.hpp"
#include "host/multilevel/choice.hpp"
#include "host/runtime/hooks.hpp"
#include "host/solve/system/residual.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

struct Current {
  NodeId from;
  NodeId to;
};

/// Adds x[plus] - x[minus] to a pair's resistance.
struct Drop {
  std::size_t pair;
  NodeId plus;
  NodeId minus;
};

struct Experiment {
  std::vector<Current> currents;
  std::vector<Drop> drops;
};

// Each pair has two nodes of one component.
std::vector<Experiment> plan(const Parts& parts, Span<const NodePair> pairs) {
  constexpr std::size_t kUnseen = ~std::size_t{0};
  struct Tally {
    std::size_t pairs = 0;
    std::vector<NodeId> nodes;
    std::size_t planned = 0;
  };
  std::vector<Tally> tallies(parts.count());
  std::vector<std::size_t> place(parts.nodes(), kUnseen);
  for (const NodePair pair : pairs) {
    Tally& tally = tallies[parts.of(pair.u)];
    ++tally.pairs;
    for (const NodeId node : {pair.u, pair.v}) {
      if (place[node] != kUnseen) continue;
      place[node] = tally.nodes.size();
      tally.nodes.push_back(node);
    }
  }

  std::vector<Experiment> experiments;
  const auto at = [&](std::size_t index) -> Experiment& {
    if (index >= experiments.size()) experiments.resize(index + 1);
    return experiments[index];
  };
  const auto goes_by_nodes = [](const Tally& tally) { return tally.pairs >= tally.nodes.size(); };
  for (const Tally& tally : tallies) {
    for (std::size_t i = 1; goes_by_nodes(tally) && i < tally.nodes.size(); ++i)
      at(i - 1).currents.push_back({tally.nodes[i], tally.nodes[0]});
  }
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    const auto [u, v] = pairs[pair];
    Tally& tally = tallies[parts.of(u)];
    if (goes_by_nodes(tally)) {
      if (place[u] > 0) at(place[u] - 1).drops.push_back({pair, u, v});
      if (place[v] > 0) at(place[v] - 1).drops.push_back({pair, v, u});
    } else {
      Experiment& own = at(tally.planned++);
      own.currents.push_back({u, v});
      own.drops.push_back({pair, u, v});
    }
  }
  return experiments;
}

class Meter {
 public:
  Meter(const PreparedSystem& prepared, Resistances& result)
      : prepared_(prepared), result_(result), doubts_(result.values.size()) {}

  void run(const std::vector<Experiment>& experiments) {
    const std::size_t nodes = prepared_.system.size;
    std::vector<double> rhs;
    for (std::size_t first = 0; first < experiments.size(); first += kMostLanes) {
      const std::size_t count = std::min(kMostLanes, experiments.size() - first);
      const ProgressPart part(first, count, experiments.size());
      rhs.assign(count * nodes, 0);
      for (std::size_t k = 0; k < count; ++k) {
        for (const Current current : experiments[first + k].currents) {
          rhs[k * nodes + current.from] = 1;
          rhs[k * nodes + current.to] = -1;
        }
      }
      const Solution solution =
          or_on_host(prepared_.offload.get(), [&] { return prepared_.solve(rhs, {}); });
      // A solve that has stalled still gives values, and its error says which can be trusted.
      if (!std::isfinite(solution.error) ||
          solution.iterations == prepared_.options.max_iterations) {
        throw Error(Code::not_converged, "a solve did not converge: its estimated error is " +
                                             rounded(solution.error) + " after " +
                                             counted(solution.iterations, "iteration"));
      }
      for (std::size_t k = 0; k < count; ++k) {
        const Span<const double> x = Span<const double>(solution.x).subspan(k * nodes, nodes);
        const double doubt = 2 * solution.error * largest_entry(prepared_.team, x);
        for (const Drop& drop : experiments[first + k].drops) {
          result_.values[drop.pair] += x[drop.plus] - x[drop.minus];
          doubts_[drop.pair] += doubt;
        }
      }
      result_.solves += count;
    }
  }

  bool is_within(std::size_t pair, double share) const {
    return doubts_[pair] <= share * result_.values[pair];
  }

  void forget(std::size_t pair) { result_.values[pair] = doubts_[pair] = 0; }

 private:
  const PreparedSystem& prepared_;
  Resistances& result_;
  /// By pair: the estimated error.
  std::vector<double> doubts_;
};

// Two more digits than the options ask, for the cancellation.
double tolerance_of_solves(const ResistanceOptions& options) {
  return std::max(options.tolerance / 100, 1e-15);
}

double goal_of(const ResistanceOptions& options) { return std::max(10 * options.tolerance, 1e-13); }

Resistances by_solves(const Graph& graph, Span<const NodePair> pairs,
                      const std::vector<Experiment>& experiments, const ResistanceOptions& options,
                      const std::shared_ptr<Offload>& offload) {
  Resistances result;
  result.values.resize(pairs.size());
  if (experiments.empty()) return result;

  SolveOptions solving;
  solving.tolerance = tolerance_of_solves(options);
  solving.threads = options.threads;
  const PreparedSystem prepared(graph, {}, solving, single_solves_worth(experiments.size()),
                                offload);
  Meter meter(prepared, result);
  meter.run(experiments);

  const double goal = goal_of(options);
  std::vector<Experiment> again;
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    if (meter.is_within(pair, goal)) continue;
    meter.forget(pair);
    const auto [u, v] = pairs[pair];
    again.push_back({{{u, v}}, {{pair, u, v}}});
  }
  meter.run(again);
  const auto doubtful = std::count_if(again.begin(), again.end(), [&](const Experiment& own) {
    return !meter.is_within(own.drops[0].pair, goal);
  });
  if (doubtful > 0) {
    const std::string values = counted(static_cast<std::size_t>(doubtful), "value");
    add_messages(result, {{Code::inaccurate, Severity::doubt,
                           "rounding leaves " + values + " that may not be accurate"}});
    result.is_in_doubt = true;
  }
  return result;
}

}  // namespace

Resistances pair_resistances(const Graph& graph, Span<const NodePair> pairs,
                             const ResistanceOptions& options) {
  const Team team = Team::for_work(options.threads, graph.edge_count());
  const Parts parts(team, graph.data().offsets, graph.data().neighbours);
  std::vector<double> values(pairs.size());
  std::vector<NodePair> open;
  std::vector<std::size_t> place_of_open;
  for (std::size_t place = 0; place < pairs.size(); ++place) {
    const auto [u, v] = pairs[place];
    values[place] = parts.of(u) == parts.of(v) ? 0 : HUGE_VAL;
    if (u == v || parts.of(u) != parts.of(v)) continue;
    open.push_back(pairs[place]);
    place_of_open.push_back(place);
  }
  std::vector<Experiment> experiments = plan(parts, open);
  const auto solves = static_cast<double>(single_solves_worth(experiments.size()));
  const std::shared_ptr<Offload> offload = Offload::of(DeviceChoice(options), {solves});
  const double share =
      share_of_host_time(team.with(offload.get()), graph.node_count(), graph.edge_count());
  const IterationCost cost(graph.node_count(), graph.edge_count(), tolerance_of_solves(options));
  const auto exact =
      open.empty() || share == 0
          ? std::nullopt
          : exact_pair_resistances(team, graph, open, share * cost.hierarchy(solves));
  std::size_t left = 0;
  for (std::size_t i = 0; i < open.size(); ++i) {
    const BoundedResistance found = exact ? (*exact)[i] : BoundedResistance{};
    if (std::isnormal(found.value) && found.error <= goal_of(options) * found.value) {
      values[place_of_open[i]] = found.value;
    } else {
      open[left] = open[i];
      place_of_open[left++] = place_of_open[i];
    }
  }
  if (left < open.size()) experiments = plan(parts, {open.data(), left});
  Resistances result = by_solves(graph, {open.data(), left}, experiments, options, offload);
  for (std::size_t i = 0; i < left; ++i) values[place_of_open[i]] = result.values[i];
  result.values = std::move(values);
  result.solves += exact ? open.size() : 0;
  if (offload) offload->report(result);
  return result;
}

}  // namespace lgrass::detail
