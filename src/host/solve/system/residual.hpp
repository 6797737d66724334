// Accurate residuals. Each edge's current is its weight times a difference of x, so its rounding
// only perturbs that weight, and is the same at both ends. The sum of a row's currents could still
// cancel, so it is kept in double-double precision.
#pragma once

#include "host/linear/reductions.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// `low` is empty until the extra precision is needed.
struct DoubleDoubleVector {
  Array<double> high;
  Array<double> low;
};

double row_of_product(const Laplacian& matrix, std::size_t row, const double* x);

/// r = b - A x, in the cover's numbering. A has the lost excess only if the system corrects for it.
void find_residual(const Team& team, const System& system, const DoubleDoubleVector& b,
                   const DoubleDoubleVector& x, Span<double> r);

struct ResidualTask {
  const DoubleDoubleVector* b;
  const DoubleDoubleVector* x;
  Span<double> r;
};

/// The same bits for up to kMostLanes of them, where possible in one pass over the matrix.
void find_residuals(const Team& team, const System& system, Span<const ResidualTask> tasks);

/// The norm of such an r for exactly the matrix that the caller gave.
double callers_residual(const Team& team, const System& system, Span<const double> x,
                        Span<const double> r);

/// The 2-norm, without overflow or underflow.
double norm_of(const Team& team, Span<const double> vector);

}  // namespace lgrass::detail
