// Residuals that rounding does not drown. A current is a weight times a difference, so its error is
// that of a slightly different weight, and leaves one node as it enters the other. Only a row's sum
// could lose current, and that is kept in twice the digits.
#pragma once

#include "host/solve/system.hpp"

namespace lgrass::detail {

using WideVector = std::vector<Wide>;

enum class Against { callers_matrix, laplacian };

/// b - A x, in the cover's numbering.
Blocks<1> residual_of(const Team& team, const System& system, const WideVector& b,
                      const WideVector& x, Against matrix);

/// It neither overflows nor underflows.
double norm_of(const Team& team, const Blocks<1>& vector);

/// On a singular component, b must sum to 0 but for rounding or the tolerance. Throws InputError
/// if it does not, and returns a note if only other components' size excuses it.
std::optional<std::string> require_solution(const System& system, Span<const double> b,
                                            double tolerance, std::size_t number);

}  // namespace lgrass::detail
