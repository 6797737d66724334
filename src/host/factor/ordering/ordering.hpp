#pragma once

#include "host/factor/ordering/elimination_tree.hpp"

namespace lgrass::detail {

/// By minimum degree. Nested dissection takes several times as long, and is tried too where it may
/// save more than that over so many solves, or may bring the factor within the limits.
EliminationTree choose_order(const Team& team, const Pattern& pattern, const FactorCost& limit,
                             double solves, double most_nanoseconds);

}  // namespace lgrass::detail
