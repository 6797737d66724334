// Seeded graphs that mix lattices, chains, trees, hubs and scales of weight.
#pragma once

#include "support/shapes.hpp"

namespace lgrass::test {

/// Of about so many nodes, at least 8. The name says what the seed chose, which is the same at
/// every size.
Case make_mixture(std::uint64_t seed, std::size_t nodes);

}  // namespace lgrass::test
