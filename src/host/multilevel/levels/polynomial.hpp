// The coefficients of the cycle's coarse correction. kernels/cycle.hpp says why they are safe.
#pragma once

namespace lgrass::detail {

/// No preconditioned level has a larger eigenvalue. The coarsest level's solution is scaled by it.
inline constexpr double kLargestEigenvalue = 1.25;
inline constexpr double kPolynomialRoot = 1.08 * kLargestEigenvalue;
/// Between two visits to a level, its right-hand side b becomes kShareOfRhs b - kShareOfProduct A
/// x.
inline constexpr double kShareOfRhs = 4 * kLargestEigenvalue / kPolynomialRoot;
inline constexpr double kShareOfProduct =
    4 * kLargestEigenvalue / (kPolynomialRoot * kPolynomialRoot);

}  // namespace lgrass::detail
