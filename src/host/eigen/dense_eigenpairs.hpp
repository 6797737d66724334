#pragma once

#include "host/eigen/subspace.hpp"

namespace lgrass::detail {

/// The `count` least pairs beside the null vectors, ascending, by Eigen's dense solver.
Eigenpairs dense_eigenpairs(const Pencil& pencil, const Columns& null_vectors, std::size_t count);

}  // namespace lgrass::detail
