// Aggregates interpolate constants, and a sparsifier keeps row sums. So both suit a matrix whose
// slow modes are nearly constant. Those of a normalised Laplacian, or of a matrix with scaled rows,
// are not. If the diagonal matrix S holds such a mode, then S A S has constant slow modes again.
#pragma once

#include <memory>

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

struct Balanced {
  /// The diagonal of S. Its largest entry is 1.
  Array<double> scale;
  /// S A S.
  System system;
};

/// For a matrix that is not dominant. Null if no scale would suit it better than its own.
std::unique_ptr<Balanced> balance(const Team& team, const System& system);

}  // namespace lgrass::detail
