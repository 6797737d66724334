#pragma once

#include <cstddef>
#include <cstdint>

#include "lgrass/graph.hpp"

namespace lgrass {

enum class Family {
  /// The contest's kind: a random tree, and further edges between uniformly chosen nodes.
  random,
  /// Preferential attachment.
  powerlaw,
  /// A path with chords that span at most 17 nodes.
  band,
  grid,
  cube,
  /// A grid, and one more node with an edge to every other that is about 50 times lighter.
  grounded,
  /// The complete graph of a Gaussian kernel, on points in ten clusters in three dimensions.
  kernel,
  /// A complete graph of 64 clusters that are nested in pairs, each level a hundred times lighter.
  nested,
  /// Every edge between two halves of the nodes.
  bipartite,
};

enum class Weights {
  /// Multiples of 1e-6 in (0, 1].
  uniform,
  unit,
  /// Log-uniform from 1e-6 to 1e6.
  wide,
};

struct GenerateOptions {
  Family family = Family::random;
  /// A grid or a cube takes the nearest square or cube.
  std::size_t nodes = 1000;
  /// Met exactly. 0 means 8 a node (band: 4), or as many as fit. The families from `grid` on take
  /// only 0.
  std::size_t edges = 0;
  /// `kernel` and `nested` have weights of their own, and take only `uniform`.
  Weights weights = Weights::uniform;
  std::uint64_t seed = 1;
  int threads = 0;
};

/// A connected graph that depends only on the options, and not on `threads`. Throws OptionError if
/// the family has no graph of that size.
Graph generate(const GenerateOptions& options);

}  // namespace lgrass
