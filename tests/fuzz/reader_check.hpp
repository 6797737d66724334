#pragma once

#include <string>

namespace lgrass::test {

/// Reads any bytes, with options drawn from `choices`. Returns false for a clear refusal, and true
/// for a sound graph that can be sparsified, written and read back. Anything else throws.
bool check_reader(const std::string& bytes, unsigned choices);

/// The same for a netlist on disk. A line "@@" ends it, and what follows is the file "b", which it
/// may include.
bool check_netlist_files(std::string bytes);

}  // namespace lgrass::test
