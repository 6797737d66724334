#pragma once

#include <cstddef>
#include <string>

namespace lgrass::detail {

/// "1 entry", "2 entries", "3 edges".
inline std::string counted(std::size_t count, std::string noun) {
  if (count != 1) {
    if (noun.back() == 'y') noun.replace(noun.size() - 1, 1, "ie");
    noun += 's';
  }
  return std::to_string(count) + " " + noun;
}

}  // namespace lgrass::detail
