// Seeded graphs of the shapes that break sparsifiers.
#pragma once

#include <string>
#include <vector>

#include "lgrass/graph.hpp"

namespace lgrass::test {

enum class Shape {
  random,
  dense,
  path,
  path_with_chords,
  /// A star with edges between its leaves.
  star,
  /// Two hubs, deep in the tree, that share their neighbours.
  two_hubs,
  /// One node that is joined to every node of a long path.
  fan,
  caterpillar,
  clique,
  grid,
  /// A few components, and isolated nodes.
  islands,
  triangles,
};
inline constexpr int kShapes = 12;

enum class Weighting { uniform, unit, few, twenty_orders };
inline constexpr int kWeightings = 4;

/// Each edge has u < v. Of those with the same ends, the first counts.
Graph graph_of(std::size_t nodes, std::vector<Edge> edges);

/// Of about so many nodes; a clique or a dense graph has fewer.
Graph make_shape(Shape shape, std::size_t nodes, Weighting weighting, std::uint64_t seed);

struct Case {
  std::string name;
  Graph graph;
};

/// Every shape with every weighting, `rounds` times, at sizes up to `most_nodes`; and the graphs
/// with no node, one node, no edge and one edge.
std::vector<Case> property_cases(int rounds, std::size_t most_nodes);

}  // namespace lgrass::test
