#pragma once

#include "host/factor/ordering/pattern.hpp"

namespace lgrass::detail {

/// Approximate minimum degree, by Eigen.
Order minimum_degree(const Pattern& pattern);

}  // namespace lgrass::detail
