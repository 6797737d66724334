#include "host/circuit/supplies.hpp"

#include <cmath>
#include <numeric>
#include <queue>

#include "host/runtime/disjoint_sets.hpp"
#include "host/words/text.hpp"

namespace lgrass::detail {
namespace {

struct Arc {
  NodeId to;
  double ohms;
  /// Of the far group's voltage over the near one's, when no current flows.
  double rise;
};

struct Path {
  double ohms;
  double volts;
  NodeId group;

  /// Between equal paths, the larger supply wins.
  bool operator<(const Path& other) const {
    return std::tuple(other.ohms, std::abs(volts), other.group) <
           std::tuple(ohms, std::abs(other.volts), group);
  }
};

// Dijkstra's search over the groups, from the known one. Those that it does not reach are absent.
std::vector<std::optional<Path>> least_paths(const Netlist& netlist, const Ties& ties) {
  std::vector<std::size_t> starts(ties.groups + 2);
  for_each_branch(netlist, [&](NodeId from, NodeId to, double, double) {
    ++starts[ties.group_of[from] + 2];
    ++starts[ties.group_of[to] + 2];
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Arc> arcs(starts.back());
  for_each_branch(netlist, [&](NodeId from, NodeId to, double ohms, double volts) {
    const double rise = ties.offsets[from] - ties.offsets[to] - volts;
    arcs[starts[ties.group_of[from] + 1]++] = {ties.group_of[to], ohms, rise};
    arcs[starts[ties.group_of[to] + 1]++] = {ties.group_of[from], ohms, -rise};
  });

  std::vector<std::optional<Path>> best(ties.groups);
  std::priority_queue<Path> pending;
  for (pending.push(best[Ties::kKnown].emplace(Path{0, 0, Ties::kKnown})); !pending.empty();) {
    const Path path = pending.top();
    pending.pop();
    if (path < *best[path.group]) continue;
    for (std::size_t i = starts[path.group]; i < starts[path.group + 1]; ++i) {
      const Path longer{path.ohms + arcs[i].ohms, path.volts + arcs[i].rise, arcs[i].to};
      std::optional<Path>& known = best[longer.group];
      // A resistance that the sum absorbs must not let a loop of sources wind up the supply.
      const bool is_better = !known || (*known < longer && known->ohms > path.ohms);
      if (is_better) pending.push(known.emplace(longer));
    }
  }
  return best;
}

}  // namespace

std::vector<double> supplies_of(const Netlist& netlist, const Ties& ties) {
  const std::vector<std::optional<Path>> paths = least_paths(netlist, ties);
  std::vector<double> supplies(netlist.nodes.size());
  for (NodeId node = 0; node < supplies.size(); ++node) {
    const std::optional<Path>& path = paths[ties.group_of[node]];
    if (!path) {
      throw netlist.error_at(node < netlist.first_lines.size() ? netlist.first_lines[node] : 0,
                             "the node " + in_quotes(netlist.nodes[node]) +
                                 " is floating: it has no DC path to ground");
    }
    supplies[node] = path->volts + ties.offsets[node];
  }
  return supplies;
}

std::vector<SupplyNet> supply_nets(const Netlist& netlist, const std::vector<double>& supplies,
                                   const std::vector<std::optional<double>>& drops) {
  DisjointSets joined(supplies.size());
  const auto join = [&](NodeId a, NodeId b) {
    if (std::abs(supplies[a] - supplies[b]) <= 1e-12 * std::abs(supplies[a])) joined.unite(a, b);
  };
  for (const Netlist::Element& resistor : netlist.resistors) join(resistor.from, resistor.to);
  for (const Netlist::Element& source : netlist.voltage_sources) join(source.from, source.to);

  constexpr NodeId kNone = ~NodeId{0};
  std::vector<NodeId> net_of(supplies.size(), kNone);
  std::vector<SupplyNet> nets;
  for (NodeId node = 0; node < supplies.size(); ++node) {
    if (!drops[node]) continue;
    NodeId& net = net_of[joined.find(node)];
    if (net == kNone) net = static_cast<NodeId>(nets.size());
    if (net == nets.size()) nets.push_back({supplies[node], 0, *drops[node], node});
    if (*drops[node] > nets[net].worst_drop) nets[net] = {supplies[node], 0, *drops[node], node};
  }
  for (NodeId node = 0; node < supplies.size(); ++node) {
    if (const NodeId net = net_of[joined.find(node)]; net != kNone) ++nets[net].nodes;
  }
  std::stable_sort(nets.begin(), nets.end(), [](const SupplyNet& a, const SupplyNet& b) {
    return a.worst_drop > b.worst_drop;
  });
  return nets;
}

}  // namespace lgrass::detail
