#pragma once

#include "lgrass/netlist.hpp"

namespace lgrass::detail {

/// Nodes that voltage sources tie together are one group, each at its own offset.
struct Ties {
  /// It holds ground, so its offsets are voltages.
  static constexpr NodeId kKnown = 0;

  /// Throws InputError for sources that conflict.
  explicit Ties(const Netlist& netlist);

  std::size_t groups = 0;
  /// By node.
  std::vector<NodeId> group_of;
  std::vector<double> offsets;
};

}  // namespace lgrass::detail
