// Bases that are orthonormal under M, and the eigenpairs within them.
#pragma once

#include <optional>

#include "host/eigen/blocks/pencil.hpp"
#include "host/runtime/random.hpp"

namespace lgrass::detail {

/// Doubles cannot resolve an eigenvalue below about this share of its vector's v'Dv.
inline constexpr double kLeastResolvedEigenvalue = 1e-19;

/// Some eigenpairs, in any order. A lane without a value is 0.
struct Eigenpairs {
  std::vector<Tall> blocks;
  std::vector<std::optional<double>> values;
};

/// Adds a vector to each lane that is about as long as 1, and has as much of every eigenvector.
void add_noise(const Pencil& pencil, Random& random, Lanes* block);

/// Makes the block orthonormal, and orthogonal to the basis. A lane that depends on the others
/// gets a new direction. Unless it `is_careful`, it may magnify what the basis lacks of
/// orthogonality.
void orthonormalise(const Pencil& pencil, const Columns& basis, Random& random, bool is_careful,
                    Lanes* block);

/// The Rayleigh-Ritz method: leaves the `count` least pairs in their span, ascending.
void keep_least(const Pencil& pencil, std::size_t count, Eigenpairs& pairs);

}  // namespace lgrass::detail
