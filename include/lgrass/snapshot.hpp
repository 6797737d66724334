// A graph as it was read, in bytes, to hand to another process or to keep. Python's pickles hold
// them.
#pragma once

#include <string>
#include <string_view>

#include "lgrass/io.hpp"

namespace lgrass {

/// All of it but the lines that its edges stood on. Every later release restores it.
std::string snapshot(const GraphFile& file);

/// Throws InputError for bytes that are damaged, or from a later release.
GraphFile restore(std::string_view bytes);

}  // namespace lgrass
