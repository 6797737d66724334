#include "host/circuit/nodal_system.hpp"
#include "lgrass/words.hpp"

#include <cmath>
#include "host/words/text.hpp"

namespace lgrass::detail {
namespace {

void check_elements(const Netlist& netlist) {
  const auto is_sound = [&](const std::vector<Netlist::Element>& elements, double least) {
    return std::all_of(elements.begin(), elements.end(), [&](const Netlist::Element& element) {
      return std::max(element.from, element.to) < netlist.nodes.size() && element.value > least &&
             element.value < HUGE_VAL;
    });
  };
  if (netlist.nodes.empty() || !is_sound(netlist.resistors, 0) ||
      !is_sound(netlist.current_sources, -HUGE_VAL) ||
      !is_sound(netlist.voltage_sources, -HUGE_VAL)) {
    throw InputError(netlist.path, 0, "an element has a node or a value that is out of range");
  }
}

[[noreturn]] void refuse_conflict(const Netlist& netlist, std::size_t index, double across) {
  const Netlist::Element& source = netlist.voltage_sources[index];
  const std::vector<std::string>& names = netlist.voltage_source_names;
  throw InputError(
      netlist.path, source.line,
      "conflicting sources: " + (index < names.size() ? in_quotes(names[index]) : "one") +
          " puts " + number_text(source.value) + " V between " +
          in_quotes(netlist.nodes[source.from]) + " and " + in_quotes(netlist.nodes[source.to]) +
          ", where others put " + number_text(across) + " V");
}

}  // namespace

std::size_t NodalSystem::tie_nodes(const Netlist& netlist) {
  constexpr NodeId kUnseen = kKnown - 1;
  const std::vector<Netlist::Element>& sources = netlist.voltage_sources;
  std::vector<std::vector<std::size_t>> sources_at(netlist.nodes.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    sources_at[sources[i].from].push_back(i);
    sources_at[sources[i].to].push_back(i);
  }
  unknown_of.assign(netlist.nodes.size(), kUnseen);
  offsets.assign(netlist.nodes.size(), 0);
  NodeId unknowns = 0;
  for (NodeId start = 0; start < netlist.nodes.size(); ++start) {
    if (unknown_of[start] != kUnseen) continue;
    unknown_of[start] = start == Netlist::kGround ? kKnown : unknowns++;
    for (std::vector<NodeId> pending{start}; !pending.empty();) {
      const NodeId node = pending.back();
      pending.pop_back();
      for (const std::size_t i : sources_at[node]) {
        const NodeId other = sources[i].from ^ sources[i].to ^ node;
        if (unknown_of[other] == kUnseen) {
          unknown_of[other] = unknown_of[start];
          offsets[other] =
              offsets[node] + (other == sources[i].from ? sources[i].value : -sources[i].value);
          pending.push_back(other);
        }
        const double across = offsets[sources[i].from] - offsets[sources[i].to];
        const double size = std::abs(offsets[node]) + std::abs(offsets[other]);
        if (std::abs(across - sources[i].value) > 1e-12 * size) refuse_conflict(netlist, i, across);
      }
    }
  }
  return unknowns;
}

NodalSystem::NodalSystem(const Netlist& netlist) {
  check_elements(netlist);
  const std::size_t unknowns = tie_nodes(netlist);
  currents.resize(unknowns);
  const auto flow = [&](const Netlist::Element& element, double amperes) {
    if (unknown_of[element.from] == unknown_of[element.to]) return;
    if (unknown_of[element.from] != kKnown) currents[unknown_of[element.from]] -= amperes;
    if (unknown_of[element.to] != kKnown) currents[unknown_of[element.to]] += amperes;
  };
  for (const Netlist::Element& source : netlist.current_sources) flow(source, source.value);
  std::vector<Edge> edges;
  std::vector<double> excess(unknowns);
  std::vector<std::pair<NodeId, double>> feeds;
  for (const Netlist::Element& resistor : netlist.resistors) {
    flow(resistor, (offsets[resistor.from] - offsets[resistor.to]) / resistor.value);
    const auto [u, v] = std::minmax(unknown_of[resistor.from], unknown_of[resistor.to]);
    if (u == v) continue;
    if (v != kKnown) {
      edges.push_back({u, v, 1 / resistor.value});
    } else {
      excess[u] += 1 / resistor.value;
      feeds.emplace_back(
          u, offsets[unknown_of[resistor.from] == kKnown ? resistor.from : resistor.to]);
    }
  }
  system.emplace(Graph::from_edges(unknowns, edges), std::move(excess));

  const Components& nets = system->components;
  for (NodeId node = 0; node < netlist.nodes.size(); ++node) {
    if (unknown_of[node] == kKnown || !nets.is_singular(nets.of(unknown_of[node]))) continue;
    throw InputError(
        netlist.path, node < netlist.first_lines.size() ? netlist.first_lines[node] : 0,
        "the node " + in_quotes(netlist.nodes[node]) + " is floating: it has no DC path to ground");
  }
  supplies.resize(nets.count());
  for (const auto& [unknown, volts] : feeds) {
    double& supply = supplies[nets.of(unknown)];
    if (std::abs(volts) > std::abs(supply)) supply = volts;
  }
}

}  // namespace lgrass::detail
