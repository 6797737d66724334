#include "host/circuit/operating_point.hpp"

#include "host/circuit/nodal_system.hpp"
#include "host/solve/prepared_system.hpp"

namespace lgrass::detail {

OperatingPoint operating_point(const Netlist& netlist, const SolveOptions& options) {
  NodalSystem nodal(netlist);
  const PreparedSystem prepared(std::move(*nodal.system), options, 1);
  OperatingPoint point{prepared.solve(nodal.currents)};
  const std::vector<double> unknowns = std::exchange(point.solution.x, nodal.offsets);
  for (NodeId node = 0; node < netlist.nodes.size(); ++node) {
    const NodeId unknown = nodal.unknown_of[node];
    if (unknown == NodalSystem::kKnown) continue;
    const double volts = point.solution.x[node] += unknowns[unknown];
    const double supply = nodal.supplies[prepared.system.components.of(unknown)];
    if (std::abs(volts - supply) <= point.worst_drop) continue;
    point.worst_drop = std::abs(volts - supply);
    point.worst_node = node;
    point.worst_supply = supply;
  }
  return point;
}

}  // namespace lgrass::detail
