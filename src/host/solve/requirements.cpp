#include "host/solve/requirements.hpp"

#include "host/graph/dominance.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

void require_symmetry(const MatrixData& matrix) {
  if (matrix.denies_symmetry) {
    throw InputError(
        "the matrix is not symmetric: the file says 'general', and holds one triangle; pass "
        "--mirror if the other is its mirror");
  }
  if (!matrix.asymmetry) return;
  const auto [ends, above, below] = *matrix.asymmetry;
  const auto entry = [](NodeId row, NodeId column, double value) {
    return "entry (" + std::to_string(row + 1) + ", " + std::to_string(column + 1) + ") is " +
           (value == 0 ? "absent" : number_text(value));
  };
  throw InputError("the matrix is not symmetric, so not SDD: " + entry(ends.u, ends.v, above) +
                   " and its mirror, " + entry(ends.v, ends.u, below) +
                   (above != 0 && below != 0 ? "; the two signs differ" : "") +
                   " (rows are counted from 1)");
}

// Taking its graph instead would answer another question, unless the diagonal could be self-loops
// and the matrix could not be definite.
bool may_be_system(const GraphData& graph) {
  const std::vector<double>& diagonal = graph.matrix->diagonal;
  if (std::any_of(diagonal.begin(), diagonal.end(), [](double value) { return value < 0; }))
    return true;
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    const double product = diagonal[graph.ends[edge].u] * diagonal[graph.ends[edge].v];
    if (graph.weights[edge] * graph.weights[edge] >= product) return false;
  }
  return true;
}

}  // namespace

void require_sdd(const GraphData& graph) {
  if (!graph.matrix) {
    if (graph.summary.kind != InputKind::laplacian) return;
    throw InputError(
        "the matrix is not SDD: it has negative entries and no diagonal; --reading graph takes the "
        "Laplacian of their magnitudes");
  }
  if (!has_own_diagonal(graph) && !may_be_system(graph)) return;
  require_symmetry(*graph.matrix);
  const std::optional<std::size_t> row = first_row_not_dominant(graph);
  if (!row) return;
  throw InputError("the matrix is not SDD: in row " + std::to_string(*row + 1) +
                   ", counted from 1, the diagonal is " +
                   number_text(graph.matrix->diagonal[*row]) +
                   " and the other entries' magnitudes sum to " + number_text(graph.volumes[*row]) +
                   "; it was read as a matrix, and --reading graph takes its graph's Laplacian");
}

}  // namespace lgrass::detail
