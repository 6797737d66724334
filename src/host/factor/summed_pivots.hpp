// Cholesky's method finds a pivot by subtracting from the diagonal, which loses a light edge beside
// heavy ones. In a Laplacian, a pivot is also the sum of its column and its excess, and those are
// only ever added to (Grassmann, Taksar and Heyman). That gives every entry of the factor to nearly
// full precision, however wide the weights.
#pragma once

#include "host/factor/sparse_ldl.hpp"
#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// Are the factor's pivots those sums, to some digits? `excess` makes the matrix definite.
bool has_sound_pivots(const SparseLdl& ldl, const std::vector<double>& excess);

/// Computes the values of a factor whose order and pattern are whole.
void refactor_by_sums(const Laplacian& matrix, const std::vector<double>& excess, SparseLdl& ldl);

}  // namespace lgrass::detail
