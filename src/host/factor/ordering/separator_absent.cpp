#include "host/factor/ordering/separator.hpp"

namespace lgrass::detail {

bool can_find_separators() { return false; }

std::vector<Part> find_separator(const Pattern& /*pattern*/) { return {}; }

}  // namespace lgrass::detail
