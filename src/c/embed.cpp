#include "c/matrix.hpp"
#include "c/options.hpp"
#include "c/status.hpp"
#include "lgrass/words.hpp"

using namespace lgrass;
using namespace lgrass::c;

namespace {

std::size_t positive(int64_t count, const std::string& name) {
  if (count < 1) throw OptionError(name + " must be at least 1");
  return static_cast<std::size_t>(count);
}

Embedding embedding_of(const lgrass_matrix* matrix, const lgrass_options* options,
                       std::size_t dimensions, std::size_t clusters) {
  EmbedOptions chosen = or_defaults(options).embed;
  chosen.dimensions = dimensions;
  chosen.clusters = clusters;
  const Monitored monitored(or_defaults(options));
  return counting_from(required(matrix, "matrix")->index_base,
                       [&] { return embed(matrix->graph, chosen); });
}

lgrass_status status_of(const Embedding& found) {
  if (!found.converged) {
    add_messages({{MessageCode::not_converged, Severity::error,
                   "did not converge: the estimated error is " + rounded(found.error) + " after " +
                       counted(found.iterations, "iteration")}});
  }
  add_messages(found.messages);
  if (!found.converged) return LGRASS_NOT_CONVERGED;
  return found.is_in_doubt ? LGRASS_IN_DOUBT : LGRASS_OK;
}

}  // namespace

lgrass_status lgrass_embed(const lgrass_matrix* matrix, const lgrass_options* options,
                           int64_t dimensions, double* vectors, double* eigenvalues) {
  return guarded([&] {
    required(vectors, "vectors");
    const Embedding found = embedding_of(matrix, options, positive(dimensions, "dimensions"), 0);
    std::copy(found.vectors.begin(), found.vectors.end(), vectors);
    if (eigenvalues != nullptr)
      std::copy(found.eigenvalues.begin(), found.eigenvalues.end(), eigenvalues);
    return status_of(found);
  });
}

lgrass_status lgrass_cluster(const lgrass_matrix* matrix, const lgrass_options* options,
                             int64_t count, int64_t* clusters) {
  return guarded([&] {
    required(clusters, "clusters");
    const Embedding found = embedding_of(matrix, options, 0, positive(count, "count"));
    std::transform(found.clusters.begin(), found.clusters.end(), clusters,
                   [&](NodeId cluster) { return int64_t{cluster} + matrix->index_base; });
    return status_of(found);
  });
}
