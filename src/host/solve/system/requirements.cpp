#include "host/solve/system/requirements.hpp"

#include "host/graph/dominance.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

void require_symmetry(const MatrixData& matrix) {
  if (matrix.denies_symmetry) {
    throw InputError(
        Code::not_symmetric,
        "the matrix is not symmetric: the file says 'general', and holds one triangle; pass " +
            mention(OptionId::mirror, "true") + " if the other is its mirror");
  }
  if (!matrix.asymmetry) return;
  const auto [ends, above, below] = *matrix.asymmetry;
  const auto entry = [](NodeId row, NodeId column, double value) {
    return "entry (" + std::to_string(row + 1) + ", " + std::to_string(column + 1) + ") is " +
           (value == 0 ? "absent" : number_text(value));
  };
  throw InputError(Code::not_symmetric,
                   "the matrix is not symmetric, so not SDD: " + entry(ends.u, ends.v, above) +
                       " and its mirror, " + entry(ends.v, ends.u, below) +
                       (above != 0 && below != 0 ? "; the two signs differ" : "") +
                       " (rows are counted from 1)");
}

// Whether the matrix may be meant as a system. It is not if its diagonal could be self-loops and
// some 2 x 2 principal minor is not positive.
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

std::string row_text(std::size_t row) { return "row " + std::to_string(row + 1); }

// Checks the diagonal and the 2 x 2 principal minors, which is cheap.
void require_definite_pairs(const GraphData& graph) {
  const std::vector<double>& diagonal = graph.matrix->diagonal;
  const double sign = sign_of_diagonal(*graph.matrix);
  for (std::size_t row = 0; row < graph.nodes; ++row) {
    if (sign * diagonal[row] < 0 || (diagonal[row] == 0 && graph.degree(row) > 0)) {
      refuse_indefinite("in " + row_text(row) + ", counted from 1, the diagonal is " +
                        number_text(diagonal[row]));
    }
  }
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    const auto [u, v] = graph.ends[edge];
    const double mean = std::sqrt(sign * diagonal[u]) * std::sqrt(sign * diagonal[v]);
    if (!graph.matrix->precision.is_dominant(mean - graph.weights[edge], mean, 1)) {
      refuse_indefinite(row_text(u) + " and " + row_text(v) +
                        ", counted from 1, have the diagonals " + number_text(diagonal[u]) +
                        " and " + number_text(diagonal[v]) + " and share an entry of magnitude " +
                        number_text(graph.weights[edge]));
    }
  }
}

}  // namespace

void refuse_indefinite(const std::string& evidence) {
  throw InputError(Code::indefinite, "the matrix is not SDD, and is indefinite: " + evidence +
                                         "; it was read as a matrix, and " +
                                         mention(OptionId::reading, "graph") +
                                         " takes its graph's Laplacian");
}

Kind kind_of(const Team& team, const GraphData& graph, bool must_be_dominant) {
  if (!graph.matrix) {
    if (graph.summary.kind != InputKind::laplacian) return Kind::laplacian;
    throw InputError(Code::not_dominant,
                     "the matrix is not SDD: it has negative entries and no diagonal; " +
                         mention(OptionId::reading, "graph") +
                         " takes the Laplacian of their magnitudes");
  }
  if (!has_own_diagonal(graph) && !may_be_system(graph)) return Kind::laplacian;
  require_symmetry(*graph.matrix);
  const std::size_t rows = rows_not_dominant(team, graph);
  if (rows == 0) return Kind::dominant;
  if (must_be_dominant) {
    throw InputError(Code::not_dominant,
                     "the matrix is not SDD: the diagonal falls short of the other magnitudes in " +
                         counted(rows, "row"));
  }
  require_definite_pairs(graph);
  return Kind::not_dominant;
}

}  // namespace lgrass::detail
