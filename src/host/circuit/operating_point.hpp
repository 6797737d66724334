#pragma once

#include "lgrass/netlist.hpp"

namespace lgrass::detail {

OperatingPoint operating_point(const Netlist& netlist, const SolveOptions& options);

}  // namespace lgrass::detail
