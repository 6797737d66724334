#pragma once

#include <cstdint>
#include <optional>

#include "lgrass/detail/unpacking.hpp"
#include "lgrass/io.hpp"

namespace lgrass {

struct QualityOptions {
  int threads = 0;
  /// For the random right-hand sides.
  std::uint64_t seed = 1;
  Hooks hooks = {};
};

/// How well a sparsifier's matrix stands in for a graph's: the Laplacians, or where a graph was
/// read as a matrix, that matrix with its signs and its diagonal.
struct Quality {
  std::size_t edges = 0;
  std::size_t kept_edges = 0;
  std::size_t components = 0;
  /// If not, the next three are absent, unless a diagonal makes up for it.
  bool components_preserved = false;
  /// The relative condition number, estimated from below by Lanczos. Absent if it is infinite or
  /// cannot be told, and then a note says which.
  std::optional<double> condition;
  /// Of PCG to a relative residual of 1e-6: the mean over three random right-hand sides. Absent
  /// if it does not get there.
  std::optional<double> iterations;
  /// The sum over the graph's edges of weight times resistance in the sparsifier's most effective
  /// spanning forest.
  std::optional<double> tree_stretch;
  /// Of the Cholesky factor, diagonal included. Absent if it is too large even to count.
  std::optional<std::size_t> factor_nonzeros;
  /// Sentences on what was measured in place of what was given, or could not be.
  std::vector<std::string> notes = {};
  /// The least and the greatest of x'Px / x'Gx, whose ratio `condition` is. Both are from within.
  std::optional<double> least = std::nullopt;
  std::optional<double> greatest = std::nullopt;
  /// The notes, with their codes.
  std::vector<Message> messages = {};
};

/// The sparsifier has the graph's nodes and some of its edges, with any weights. What it lacks of
/// weights, signs and a diagonal, it takes from the graph. Throws EdgeError for an edge that the
/// graph lacks.
Quality quality(const Graph& graph, const Graph& sparsifier, const QualityOptions& options = {});

/// A sparsifier from a file, in the graph's numbering: nodes are matched by label, and a file
/// without weights gets the graph's. Throws InputError for a node or an edge that the graph lacks.
Graph match_sparsifier(const GraphFile& graph, const GraphFile& sparsifier);

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::Quality, &lgrass::Quality::edges, &lgrass::Quality::kept_edges,
               &lgrass::Quality::components, &lgrass::Quality::components_preserved,
               &lgrass::Quality::condition, &lgrass::Quality::iterations,
               &lgrass::Quality::tree_stretch, &lgrass::Quality::factor_nonzeros,
               &lgrass::Quality::notes, &lgrass::Quality::least, &lgrass::Quality::greatest);
