// The entry point for embeddings and clusters.
#include "lgrass/embed.hpp"

#include "host/eigen/embedding.hpp"
#include "host/graph/dominance.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/prepared_system.hpp"
#include "host/words/messages.hpp"
#include "lgrass/choices.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace detail {
namespace {

std::size_t checked_dimensions(const GraphData& graph, const EmbedOptions& options) {
  check_tolerance(options.tolerance);
  if (options.clusters == 0 && options.dimensions == 0)
    throw OptionError(mention(OptionId::dimensions) + " must be at least 1");
  const std::size_t dimensions = options.clusters > 0 ? options.clusters - 1 : options.dimensions;
  if (dimensions < graph.nodes) return dimensions;
  const std::string has = "the graph has " + counted(graph.nodes, "node") + ", so ";
  throw InputError(Code::bad_option,
                   options.clusters > 0
                       ? has + mention(OptionId::clusters) + " can be no more than that"
                       : has + mention(OptionId::dimensions) + " must be less than that");
}

void require_fit_weights(const GraphData& graph) {
  const std::size_t positive = has_own_diagonal(graph) ? graph.matrix->positive_entries.size() : 0;
  if (positive > 0 && positive < graph.edges()) {
    throw InputError(
        Code::negative_weight,
        "the matrix has entries of both signs, and an embedding needs positive weights; " +
            mention(OptionId::reading, "graph") + " takes their magnitudes");
  }
  constexpr double kWidest = 1e290;
  const auto is_in_range = [](double degree) {
    return degree == 0 || (degree > 1 / kWidest && degree < kWidest);
  };
  const double* const outside =
      std::find_if_not(graph.volumes.begin(), graph.volumes.end(), is_in_range);
  if (outside == graph.volumes.end()) return;
  const auto node = static_cast<NodeId>(outside - graph.volumes.begin());
  throw EdgeError(node, graph.around(node)[0], Code::weights,
                  "has an end whose degree, " + rounded(*outside) +
                      ", is too near the limits of a double to embed; rescale the weights, or "
                      "leave out the lightest");
}

}  // namespace
}  // namespace detail

Choices<LaplacianKind> choices(LaplacianKind) {
  return {
      {LaplacianKind::random_walk, "random-walk", "L v = lambda D v, as for clusters and layouts"},
      {LaplacianKind::symmetric, "symmetric",
       "the normalised Laplacian, with the same eigenvalues"},
      {LaplacianKind::plain, "plain", "L v = lambda v"}};
}

Embedding embed(const Graph& graph, const EmbedOptions& options) {
  using namespace detail;
  const GraphData& data = graph.data();
  const std::size_t dimensions = checked_dimensions(data, options);
  require_fit_weights(data);
  return compute("embedding", options.hooks, [&] {
    require_memory(48 * data.edges() + (640 + 16 * dimensions) * data.nodes,
                   "so many eigenvectors");
    Embedding result = find_embedding(graph, dimensions, options);
    if (has_own_diagonal(data)) {
      add_note(
          result, Code::substituted,
          "the weights are the magnitudes of the matrix's entries, and its diagonal is left out");
    }
    return result;
  });
}

}  // namespace lgrass
