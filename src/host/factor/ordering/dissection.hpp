#pragma once

#include "host/factor/ordering/pattern.hpp"

namespace lgrass::detail {

/// George's nested dissection: a separator goes last, after its two sides, which are ordered in the
/// same way. Small pieces are ordered by minimum degree. It can be stopped between separators.
Order nested_dissection(const Team& team, const Pattern& pattern);

}  // namespace lgrass::detail
