#include "host/circuit/operating_point.hpp"

#include "host/circuit/nodal_system.hpp"
#include "host/circuit/supplies.hpp"
#include "host/solve/prepared_system.hpp"

namespace lgrass::detail {

OperatingPoint operating_point(const Netlist& netlist, const SolveOptions& options) {
  const PageRecycler recycler;
  const NodalSystem nodal(netlist);
  OperatingPoint point{
      PreparedSystem(nodal.conductances, nodal.excess, options).solve_wide(nodal.currents)};
  const std::vector<double> unknowns = std::exchange(point.solution.x, nodal.supplies);
  std::vector<std::optional<double>> drops(netlist.nodes.size());
  for (NodeId node = 0; node < netlist.nodes.size(); ++node) {
    if (const std::optional<NodeId> unknown = nodal.unknown_of(node)) {
      point.solution.x[node] += unknowns[*unknown];
      drops[node] = std::isfinite(point.solution.x[node]) ? std::abs(unknowns[*unknown]) : HUGE_VAL;
      point.solution.converged &= std::isfinite(*drops[node]);
    }
  }
  point.nets = supply_nets(netlist, nodal.supplies, drops);
  if (!point.nets.empty()) {
    point.worst_drop = point.nets[0].worst_drop;
    point.worst_node = point.nets[0].worst_node;
    point.worst_supply = point.nets[0].supply;
  }
  return point;
}

}  // namespace lgrass::detail
