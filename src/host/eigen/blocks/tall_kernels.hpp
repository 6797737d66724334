// What Pencil does to a range of rows, for one instruction set. All give the same bits.
#pragma once

#include "host/linear/krylov_space.hpp"
#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// Eight by eight, by rows.
using Square = std::array<Lanes, kMostLanes>;

struct TallKernels {
  void (*residual)(const Laplacian&, const double* mass, const Lanes* x, const Lanes& shifts,
                   Lanes* y, Range rows);
  void (*recur)(const Laplacian&, const double* inverse_mass, const Lanes* x, double scale,
                double shift, Lanes* y, Range rows);
  /// Adds to a square for each left block. The weights may be null.
  void (*gram)(Span<Lanes* const> left, const Lanes* right, const double* weights, Range rows,
               Square* sums);
  /// The coefficients are by block of `out`, and then by block of `in`.
  void (*combine)(Span<Lanes* const> in, const Square* coefficients, Span<Lanes* const> out,
                  Range rows);
};

namespace portable {
TallKernels tall_kernels();
}
namespace avx2 {
TallKernels tall_kernels();
}

}  // namespace lgrass::detail
