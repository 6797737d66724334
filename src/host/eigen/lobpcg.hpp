// The least eigenpairs, by Knyazev's LOBPCG on a window that slides up the spectrum.
//
// The basis is sixteen Ritz vectors, the last step of eight of them, and eight new directions. It
// is kept orthonormal, so that a start that collapses onto a few tiny eigenvalues does no harm.
// When the window's wanted pairs have converged they are locked, and the later ones stay orthogonal
// to them.
#pragma once

#include "host/eigen/subspace.hpp"
#include "host/solve/methods/plan.hpp"
#include "lgrass/embed.hpp"

namespace lgrass::detail {

struct IteratedEigenpairs {
  /// Ascending.
  Eigenpairs pairs;
  /// Otherwise the iterations ran out, and the pairs are as far as they got.
  bool has_converged = true;
  /// Estimated: the largest error of a value that doubles can resolve, relative to that value.
  double error = 0;
  std::size_t iterations = 0;
  const char* method = "";
};

/// The `count` least beside the null vectors. The graph has over twice as many nodes, and 64 more.
IteratedEigenpairs lobpcg(const Pencil& pencil, const Plan& plan, const Columns& null_vectors,
                          std::size_t count, const EmbedOptions& options);

}  // namespace lgrass::detail
