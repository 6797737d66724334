// A node's turn is its place in the whole order: first the steps of the elimination, and then the
// columns of the core's factor.
#include "host/factor/factored_resistances.hpp"

#include <map>

#include "host/factor/supernodal/selected_inversion.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// The inversion takes about twice as long as the factor.
constexpr double kShareOfFactor = 1.0 / 3;

// A ground would be one more node in the network.
Factor without_ground(const Team& team, const Graph& graph, double nanoseconds) {
  FactorPolicy policy =
      FactorPolicy::within(nanoseconds, 0, graph.node_count(), graph.edge_count());
  policy.is_grounded = false;
  policy.share_of_progress = kShareOfFactor;
  return {team, graph.node_count(), edges_of(graph), {}, policy};
}

std::vector<NodeId> turns_in(const Elimination& elimination) {
  Order order;
  for (const Elimination::Step& step : elimination.steps) order.push_back(step.node);
  order.insert(order.end(), elimination.core_nodes.begin(), elimination.core_nodes.end());
  return places_in(order);
}

// Between any two nodes that were neighbours when the first was eliminated.
class NeighbourResistances {
 public:
  NeighbourResistances(const Team& team, Factor factor)
      : factor_(std::move(factor)),
        core_(factor_.release_core()),
        steps_(factor_.elimination().steps),
        turn_of_(turns_in(factor_.elimination())),
        of_steps_(steps_.size()) {
    if (core_) invert_selected(team, *core_);
    // With two neighbours, the recurrence of selected_inversion.hpp has nothing to subtract.
    for (std::size_t turn = steps_.size(); turn-- > 0;) {
      poll_hooks_at(turn);
      const auto& [node, neighbour, share, inverse_pivot] = steps_[turn];
      const double across = neighbour[1] == node ? 0 : between(neighbour[0], neighbour[1]);
      of_steps_[turn] = {inverse_pivot + share[1] * across * share[1],
                         inverse_pivot + share[0] * across * share[0]};
    }
  }

  double between(NodeId first, NodeId second) const {
    if (turn_of_[second] < turn_of_[first]) std::swap(first, second);
    const std::size_t turn = turn_of_[first];
    if (turn < steps_.size()) return of_steps_[turn][steps_[turn].neighbour[0] == second ? 0 : 1];
    const Analysis& analysis = *core_->analysis;
    const std::size_t column = turn - steps_.size();
    const Supernode& own = analysis.supernodes[analysis.supernode_of[column]];
    const auto row = static_cast<NodeId>(turn_of_[second] - steps_.size());
    return core_->panel_of(own)(analysis.position_in(own, row), column - own.first_column);
  }

 private:
  Factor factor_;
  std::optional<SupernodalLdl> core_;
  Span<const Elimination::Step> steps_;
  std::vector<NodeId> turn_of_;
  Array<std::array<double, 2>> of_steps_;
};

// A pair's resistance is y' inv(D) y, where L y is a unit current between its nodes. That y is 0
// but on the two paths from them to the root of the elimination tree.
class PathSolver {
 public:
  explicit PathSolver(Factor factor)
      : factor_(std::move(factor)),
        core_(factor_.release_core()),
        steps_(factor_.elimination().steps),
        turn_of_(turns_in(factor_.elimination())) {}

  double nanoseconds_for(Span<const NodePair> pairs) const {
    constexpr double kForStep = 25;
    constexpr double kForSupernode = 100;
    constexpr double kForEntry = 0.5;
    std::vector<double> to_root(turn_of_.size());
    for (std::size_t index = core_ ? core_->analysis->supernodes.size() : 0; index-- > 0;) {
      const Supernode& own = core_->analysis->supernodes[index];
      const double after =
          own.below == 0 ? 0 : to_root[steps_.size() + core_->analysis->rows_of(own)[0]];
      std::fill_n(
          &to_root[steps_.size() + own.first_column], own.width,
          after + kForSupernode + kForEntry * static_cast<double>(own.width * own.height()));
    }
    for (std::size_t turn = steps_.size(); turn-- > 0;) {
      const auto [a, b] = steps_[turn].neighbour;
      to_root[turn] = kForStep + std::max(to_root[turn_of_[a]], to_root[turn_of_[b]]);
    }
    double total = 0;
    for (const auto [u, v] : pairs) total += (to_root[turn_of_[u]] + to_root[turn_of_[v]]) / 2;
    return total;
  }

  BoundedResistance solve(NodePair pair) const {
    BoundedResistance sum{};
    std::map<std::size_t, Current> waiting{{turn_of_[pair.u], {{1, 1}}},
                                           {turn_of_[pair.v], {{-1, 1}}}};
    while (!waiting.empty() && waiting.begin()->first < steps_.size()) {
      const auto [turn, current] = *waiting.begin();
      waiting.erase(waiting.begin());
      const Elimination::Step& step = steps_[turn];
      add_energy(sum, current, step.inverse_pivot);
      for (const std::size_t k : {0, 1}) {
        if (step.neighbour[k] != step.node)
          waiting[turn_of_[step.neighbour[k]]] += step.share[k] * current;
      }
    }
    Fronts fronts;
    for (const auto& [turn, current] : waiting) {
      const auto column = static_cast<NodeId>(turn - steps_.size());
      add_to_front(fronts, {&column, 1}, &current);
    }
    while (!fronts.empty()) eliminate_first(fronts, sum);
    return sum;
  }

 private:
  /// The current, and the sum of the magnitudes that have met in it.
  using Current = Block<2>;
  /// By supernode: the currents in the rows of its panel.
  using Fronts = std::map<std::uint32_t, std::vector<Current>>;

  static void add_energy(BoundedResistance& sum, const Current& current, double inverse_pivot) {
    constexpr double kRoundings = 64 * kDoubleRoundoff;
    const double noise = kRoundings * current[1];
    sum.value += current[0] * inverse_pivot * current[0];
    sum.error += noise * inverse_pivot * (2 * std::abs(current[0]) + noise);
  }

  // The rows ascend, and the supernode of the first has them all.
  void add_to_front(Fronts& fronts, Span<const NodeId> rows, const Current* currents) const {
    if (rows.empty()) return;
    const Analysis& analysis = *core_->analysis;
    const std::uint32_t index = analysis.supernode_of[rows[0]];
    const Supernode& own = analysis.supernodes[index];
    std::vector<Current>& front = fronts[index];
    front.resize(own.height() - 1);
    const Span<const NodeId> below = analysis.rows_of(own);
    for (std::size_t i = 0, at = 0; i < rows.size(); ++i) {
      while (below[at] < rows[i]) ++at;
      front[rows[i] < own.end_column() ? rows[i] - own.first_column : own.width + at] +=
          currents[i];
    }
  }

  void eliminate_first(Fronts& fronts, BoundedResistance& sum) const {
    const Supernode& own = core_->analysis->supernodes[fronts.begin()->first];
    std::vector<Current> front = std::move(fronts.begin()->second);
    fronts.erase(fronts.begin());
    for (std::size_t p = 0; p < own.width; ++p) {
      const Current current = front[p];
      if (current[1] == 0) continue;
      add_energy(sum, current, core_->inverse_pivots[own.first_column + p]);
      const double* const multipliers = core_->panel_of(own).column(p);
      for (std::size_t i = p + 1; i < front.size(); ++i) front[i] -= multipliers[i] * current;
    }
    add_to_front(fronts, core_->analysis->rows_of(own).first(own.below), front.data() + own.width);
  }

  Factor factor_;
  std::optional<SupernodalLdl> core_;
  Span<const Elimination::Step> steps_;
  std::vector<NodeId> turn_of_;
};

// Beyond this, the shares of light edges underflow, and so may the currents along them.
bool has_room_for_shares(const GraphData& graph) {
  return graph.max_weight < 1e280 * graph.min_weight && graph.min_weight > 1e-280;
}

}  // namespace

std::optional<std::vector<double>> exact_edge_resistances(const Team& team, const Graph& graph,
                                                          double nanoseconds) {
  const GraphData& data = graph.data();
  if (!has_room_for_shares(data)) return std::nullopt;
  Factor factor = without_ground(team, graph, kShareOfFactor * nanoseconds);
  if (!factor.is_direct()) return std::nullopt;
  const ProgressPart part(kShareOfFactor, 1);
  const NeighbourResistances known(team, std::move(factor));
  std::vector<double> values(data.edges());
  team.for_each(values.size(), [&](std::size_t edge) {
    values[edge] = known.between(data.ends[edge].u, data.ends[edge].v);
  });
  const auto is_in_range = [](double value) { return std::isnormal(value) && value > 0; };
  if (!std::all_of(values.begin(), values.end(), is_in_range)) return std::nullopt;
  return values;
}

std::optional<std::vector<BoundedResistance>> exact_pair_resistances(const Team& team,
                                                                     const Graph& graph,
                                                                     Span<const NodePair> pairs,
                                                                     double nanoseconds) {
  if (!has_room_for_shares(graph.data())) return std::nullopt;
  Factor factor = without_ground(team, graph, nanoseconds);
  if (!factor.is_direct()) return std::nullopt;
  const PathSolver solver(std::move(factor));
  if (solver.nanoseconds_for(pairs) > nanoseconds) return std::nullopt;
  const ProgressPart part(kShareOfFactor, 1);
  std::vector<BoundedResistance> found(pairs.size());
  team.for_tasks(pairs.size(), [&](std::size_t pair, std::size_t /*worker*/) {
    found[pair] = solver.solve(pairs[pair]);
    if (pair % 256 == 0)
      report_progress(static_cast<double>(pair) / static_cast<double>(pairs.size()));
  });
  return found;
}

}  // namespace lgrass::detail
