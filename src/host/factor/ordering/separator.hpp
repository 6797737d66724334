#pragma once

#include "host/factor/ordering/pattern.hpp"

namespace lgrass::detail {

/// No edge joins the first two.
enum class Part : std::uint8_t { left, right, separator };

/// False in a build without METIS.
bool can_find_separators();

/// Each node's side of a small separator that about halves the graph. It is empty if none was
/// found, or there is too little memory to look for one.
std::vector<Part> find_separator(const Pattern& pattern);

}  // namespace lgrass::detail
