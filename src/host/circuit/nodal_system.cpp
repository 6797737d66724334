#include "host/circuit/nodal_system.hpp"

#include <algorithm>
#include <cmath>

#include "host/circuit/supplies.hpp"

namespace lgrass::detail {
namespace {

const Netlist& checked(const Netlist& netlist) {
  bool is_sound = !netlist.nodes.empty();
  const auto check = [&](NodeId from, NodeId to, double ohms, double value) {
    is_sound &= std::max(from, to) < netlist.nodes.size() && ohms > 0 && std::isfinite(ohms) &&
                std::isfinite(1 / ohms) && std::isfinite(value);
  };
  for_each_branch(netlist, check);
  for (const auto* sources : {&netlist.current_sources, &netlist.voltage_sources}) {
    for (const Netlist::Element& source : *sources) check(source.from, source.to, 1, source.value);
  }
  if (!is_sound)
    throw InputError(netlist.path, 0, "an element has a node or a value that is out of range");
  return netlist;
}

}  // namespace

NodalSystem::NodalSystem(const Netlist& netlist)
    : ties(checked(netlist)), supplies(supplies_of(netlist, ties)), currents(ties.groups - 1) {
  const auto flow = [&](NodeId from, NodeId to, double amperes) {
    if (ties.group_of[from] == ties.group_of[to]) return;
    if (const auto unknown = unknown_of(from)) currents[*unknown] += -amperes;
    if (const auto unknown = unknown_of(to)) currents[*unknown] += amperes;
  };
  for (const Netlist::Element& source : netlist.current_sources)
    flow(source.from, source.to, source.value);
  std::vector<Edge> edges;
  excess.resize(currents.size());
  for_each_branch(netlist, [&](NodeId from, NodeId to, double ohms, double volts) {
    flow(from, to, (supplies[from] - supplies[to] - volts) / ohms);
    const auto [u, v] = std::minmax(ties.group_of[from], ties.group_of[to]);
    if (u == v) return;
    if (u == Ties::kKnown) {
      excess[v - 1] += 1 / ohms;
    } else {
      edges.push_back({u - 1, v - 1, 1 / ohms});
    }
  });
  const auto refuse_overflow = [&] {
    throw InputError(netlist.path, 0, "the currents or the conductances at a node overflow");
  };
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!std::all_of(excess.begin(), excess.end(), is_finite) ||
      !std::all_of(supplies.begin(), supplies.end(), is_finite) ||
      !std::all_of(currents.begin(), currents.end(),
                   [](DoubleDouble sum) { return std::isfinite(sum.value()); })) {
    refuse_overflow();
  }
  try {
    conductances = Graph::from_edges(currents.size(), edges);
  } catch (const EdgeError&) {
    refuse_overflow();
  }
}

}  // namespace lgrass::detail
