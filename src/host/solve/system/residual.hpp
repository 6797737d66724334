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

double row_of_product(const Laplacian& matrix, std::size_t row, const double* x);

/// r = b - A x, in the cover's numbering. A has the lost excess only if the system corrects for it.
void find_residual(const Team& team, const System& system, const WideVector& b, const WideVector& x,
                   Span<double> r);

/// The norm that such an r has for the caller's very matrix.
double callers_residual(const Team& team, const System& system, Span<const double> x,
                        Span<const double> r);

/// It neither overflows nor underflows.
double norm_of(const Team& team, Span<const double> vector);

double largest_entry(const Team& team, Span<const double> vector);

}  // namespace lgrass::detail
