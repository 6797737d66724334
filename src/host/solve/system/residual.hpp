// Residuals that rounding does not drown. A current is a weight times a difference, so its error is
// that of a slightly different weight, and leaves one node as it enters the other. Only a row's sum
// could lose current, and that is kept in twice the digits.
#pragma once

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// In twice a double's digits. `low` is empty while it is not needed.
struct WideVector {
  Array<double> high;
  Array<double> low;
};

enum class Against { callers_matrix, laplacian };

double row_of_product(const Laplacian& matrix, std::size_t row, const double* x);

/// r = b - A x, in the cover's numbering.
void find_residual(const Team& team, const System& system, const WideVector& b, const WideVector& x,
                   Against matrix, Span<double> r);

/// It neither overflows nor underflows.
double norm_of(const Team& team, Span<const double> vector);

double largest_entry(const Team& team, Span<const double> vector);

/// On a singular component, b must be orthogonal to the null vector but for rounding or the
/// tolerance. Throws InputError if it is not, and returns a note if only other components' size
/// excuses it. `covered` is b in the cover's numbering, divided by the scale and the system's sign.
std::optional<std::string> require_solution(const Team& team, const System& system,
                                            Span<const double> covered, Span<const double> b,
                                            double scale, double tolerance,
                                            const std::string& name);

}  // namespace lgrass::detail
