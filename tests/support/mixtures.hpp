// Seeded graphs that mix lattices, chains, trees, hubs and scales of weight, and dense ones.
#pragma once

#include "support/shapes.hpp"

namespace lgrass::test {

/// Of about so many nodes, at least 8. The name says what the seed chose, which is the same at
/// every size.
Case make_mixture(std::uint64_t seed, std::size_t nodes);

/// Kernels, nested clusters, bipartite graphs and spiders, of about so many edges. They have from
/// every pair of nodes down to one in 256.
Case make_dense_mixture(std::uint64_t seed, std::size_t edges);

}  // namespace lgrass::test
