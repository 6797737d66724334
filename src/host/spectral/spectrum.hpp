#pragma once

#include <limits>

#include "host/factor/factor.hpp"

namespace lgrass::detail {

struct Spectrum {
  /// The extreme eigenvalues of pinv(P) G.
  double least = 1;
  double most = 1;
  /// Absent if PCG did not converge, or was stopped.
  std::optional<double> iterations;
  /// False if rounding drowned the coefficients that the estimate is read from, or if a solve
  /// with the sparsifier failed.
  bool is_sound = true;

  double condition() const { return most / least; }
};

/// The note of a rule that was to reach a condition number, and has only unsound estimates.
inline constexpr const char* kConditionCannotBeTold =
    "the weights span too many orders for doubles, so the condition number of a sparsifier cannot "
    "be told, and every edge is kept";

/// Runs PCG on random right-hand sides, and reads the extreme eigenvalues of pinv(P) G from its
/// coefficients. The estimate only grows, so the run stops early once it is past `enough`.
Spectrum estimate_spectrum(const Team& team, const Laplacian& graph, const Components& components,
                           const Factor& sparsifier, std::uint64_t seed,
                           double enough = std::numeric_limits<double>::infinity());

}  // namespace lgrass::detail
