#pragma once

#include "host/solve/system.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass::detail {

/// Kirchhoff's current law as an SDD system. Nodes that voltage sources tie together are one
/// unknown, each at its own offset; those tied to ground are known.
struct NodalSystem {
  static constexpr NodeId kKnown = ~NodeId{0};

  /// Throws InputError for a floating node, or for sources that conflict.
  explicit NodalSystem(const Netlist& netlist);

  /// By node: its voltage is its unknown's plus its offset.
  std::vector<NodeId> unknown_of;
  std::vector<double> offsets;
  std::optional<System> system;
  std::vector<double> currents;
  /// By component: the known voltage of largest magnitude that a resistor joins it to.
  std::vector<double> supplies;

 private:
  std::size_t tie_nodes(const Netlist& netlist);
};

}  // namespace lgrass::detail
