#pragma once

#include "host/circuit/ties.hpp"
#include "host/runtime/double_double.hpp"

namespace lgrass::detail {

/// Kirchhoff's current law as an SDD system. Its unknowns are not voltages, but how far each group
/// of tied nodes is from its supply. So a pad adds nothing to the right-hand side, however small
/// its resistance, and a drop has all its digits.
struct NodalSystem {
  /// Throws InputError for a floating node, or for sources that conflict.
  explicit NodalSystem(const Netlist& netlist);

  /// Absent for a node that sources fix.
  std::optional<NodeId> unknown_of(NodeId node) const {
    const NodeId group = ties.group_of[node];
    return group == Ties::kKnown ? std::nullopt : std::optional(group - 1);
  }

  Ties ties;
  /// By node: its voltage is its supply plus its unknown.
  std::vector<double> supplies;
  Graph conductances;
  /// By unknown: its conductance to the nodes that sources fix.
  std::vector<double> excess;
  std::vector<DoubleDouble> currents;
};

}  // namespace lgrass::detail
