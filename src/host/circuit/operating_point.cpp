#include "host/circuit/operating_point.hpp"

#include "host/circuit/nodal_system.hpp"
#include "host/circuit/supplies.hpp"
#include "host/solve/prepared_system.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Both are ascending.
std::vector<NodeId> nodes_of(const NodalSystem& nodal, Span<const NodeId> unknowns) {
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < nodal.supplies.size() && !unknowns.empty(); ++node) {
    const std::optional<NodeId> unknown = nodal.unknown_of(node);
    if (unknown && std::binary_search(unknowns.begin(), unknowns.end(), *unknown))
      nodes.push_back(node);
  }
  return nodes;
}

}  // namespace

OperatingPoint operating_point(const Netlist& netlist, const SolveOptions& options) {
  const NodalSystem nodal(netlist);
  const auto name_rows = [&](Span<const NodeId> rows) {
    const std::vector<NodeId> nodes = nodes_of(nodal, rows);
    return listed("node", nodes.size(), [&](std::size_t i) { return netlist.nodes[nodes[i]]; });
  };
  const PreparedSystem prepared(nodal.conductances, nodal.excess, options, 1,
                                offload_for(options, 1));
  OperatingPoint point{or_on_host(prepared.offload.get(), [&] {
    return prepared.solve_double_double(nodal.currents, name_rows);
  })};
  prepared.report_backend(point.solution);
  point.solution.doubtful_nodes = nodes_of(nodal, point.solution.doubtful_nodes);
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
