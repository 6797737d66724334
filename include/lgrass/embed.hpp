// Spectral embeddings and clusters, from the least eigenvectors of a graph's Laplacian.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/devices.hpp"
#include "lgrass/graph.hpp"
#include "lgrass/hooks.hpp"
#include "lgrass/message.hpp"

namespace lgrass {

/// D has the weighted degrees, with 1 for an isolated node.
enum class LaplacianKind {
  /// L v = lambda D v, with v'Dv = 1.
  random_walk,
  /// The same eigenvalues, and the unit vectors sqrt(D) v.
  symmetric,
  /// L v = lambda v, with v'v = 1.
  plain,
};

struct EmbedOptions {
  /// How many eigenvectors are wanted after the constant one.
  std::size_t dimensions = 2;
  /// If it is not 0, the nodes are put into so many clusters, and there is one dimension fewer.
  std::size_t clusters = 0;
  LaplacianKind laplacian = LaplacianKind::random_walk;
  /// On the estimated error of each eigenvalue, relative to that eigenvalue.
  double tolerance = 1e-4;
  /// Each works on eight vectors.
  std::size_t max_iterations = 10'000;
  /// One seed gives the same bits on any number of threads.
  std::uint64_t seed = 1;
  int threads = 0;
  Hooks hooks = {};
  /// Where the preconditioner is applied. The last digits depend on it.
  Backend backend = Backend::cpu;
  int device = 0;
  std::size_t cuda_min_edges = kByCostModel;
};

struct Embedding {
  std::size_t dimensions = 0;
  /// One after another, with an entry for each node. The first entry of the largest magnitude in
  /// each is positive.
  std::vector<double> vectors;
  /// Ascending. A graph with several components has one 0 fewer than those.
  std::vector<double> eigenvalues;
  /// The 2-norm of each pair's residual in the symmetric form of its problem.
  std::vector<double> residuals;
  /// By node, if they were asked for. They are numbered from 0 in the order of their first nodes.
  std::vector<NodeId> clusters;
  /// Otherwise the iterations ran out, and the pairs are as far as they got.
  bool converged = false;
  std::size_t iterations = 0;
  /// Estimated: the largest error of an eigenvalue, relative to that eigenvalue.
  double error = 0;
  /// "components", "dense", "filter", or the name of the Method that preconditioned.
  std::string method;
  /// Some eigenvalue is too small for doubles to resolve, and a note says that it "may not be
  /// accurate".
  bool is_in_doubt = false;
  double setup_ms = 0;
  double solve_ms = 0;
  /// Sentences that a user should see.
  std::vector<std::string> notes;
  /// The notes, with their codes.
  std::vector<Message> messages;
  /// `cuda` if the GPU took part, and then `device` says in what. Never `automatic`.
  Backend backend = Backend::cpu;
  std::optional<DeviceUsage> device = {};
};

/// Of a matrix, the magnitudes count and the diagonal does not. Throws InputError if the graph has
/// too few nodes, or is a matrix with entries of both signs. Running out of iterations is not an
/// error.
Embedding embed(const Graph& graph, const EmbedOptions& options = {});

}  // namespace lgrass
