#pragma once

#include "host/io/text/text_input.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass::detail {

Netlist parse_netlist(TextInput& input);

}  // namespace lgrass::detail
