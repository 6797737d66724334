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
  /// Met exactly. 0 means 8 a node (band: 4), or as many as fit. A grid or a cube takes only 0.
  std::size_t edges = 0;
  Weights weights = Weights::uniform;
  std::uint64_t seed = 1;
  int threads = 0;
};

/// A connected graph that depends only on the options, and not on `threads`. Throws OptionError if
/// the family has no graph of that size.
Graph generate(const GenerateOptions& options);

}  // namespace lgrass
