#pragma once

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// y = A x for the caller's matrix, and for any number of vectors, one after another. The two may
/// be the same array.
void multiply(const Team& team, const System& system, Span<const double> x, Span<double> y);

}  // namespace lgrass::detail
