#pragma once

#include "host/circuit/ties.hpp"

namespace lgrass::detail {

/// visit(from, to, ohms, volts) for each resistor, and each battery with its V(from) - V(to) when
/// no current flows.
template <class Visit>
void for_each_branch(const Netlist& netlist, const Visit& visit) {
  for (const Netlist::Element& resistor : netlist.resistors)
    visit(resistor.from, resistor.to, resistor.value, 0.0);
  for (const auto& [source, ohms] : netlist.batteries)
    visit(source.from, source.to, ohms, source.value);
}

/// By node: the voltage that it would have if its path of least resistance to ground, through any
/// sources, were a short. Throws InputError for a node that has no such path.
std::vector<double> supplies_of(const Netlist& netlist, const Ties& ties);

/// `drops` is by node, and absent where sources fix it.
std::vector<SupplyNet> supply_nets(const Netlist& netlist, const std::vector<double>& supplies,
                                   const std::vector<std::optional<double>>& drops);

}  // namespace lgrass::detail
