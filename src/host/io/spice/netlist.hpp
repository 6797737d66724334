#pragma once

#include "host/io/text/text_input.hpp"
#include "lgrass/netlist.hpp"

namespace lgrass::detail {

/// Throws ParseError or InputError.
Netlist parse_netlist(TextInput& input, const ReadOptions& options, const FileInfo& info);

}  // namespace lgrass::detail
