#include "host/graph/dominance.hpp"

#include "host/graph/row_sums.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

bool is_dominant(const GraphData& graph, double sign, std::size_t row) {
  const double diagonal = sign * graph.matrix->diagonal[row];
  return (diagonal >= graph.volumes[row] && std::isfinite(diagonal)) ||
         graph.matrix->precision.is_dominant(diagonal - graph.volumes[row], diagonal,
                                             graph.degree(row));
}

}  // namespace

double sign_of_diagonal(const MatrixData& matrix) {
  const auto is_positive = [](double value) { return value > 0; };
  return std::any_of(matrix.diagonal.begin(), matrix.diagonal.end(), is_positive) ? 1 : -1;
}

std::size_t rows_not_dominant(const Team& team, const GraphData& graph) {
  const double sign = sign_of_diagonal(*graph.matrix);
  return sum_of(team, graph.nodes, [&](std::size_t row) -> std::size_t {
    return is_dominant(graph, sign, row) ? 0 : 1;
  });
}

void settle_reading(const Team& team, GraphData& graph) {
  if (graph.summary.reading_is_guessed && rows_not_dominant(team, graph) > 0)
    graph.summary.reading = Reading::graph;
}

std::vector<double> diagonal_over(const GraphData& graph, const GraphData& edges) {
  std::vector<double> diagonal(edges.volumes.begin(), edges.volumes.end());
  if (!has_own_diagonal(graph)) return diagonal;
  const RowSums sums(Team::alone(), graph, arc_weights(Team::alone(), graph), false);
  for (std::size_t row = 0; row < graph.nodes; ++row) {
    // With the volume as it was rounded, a row that loses no edge gets its own diagonal back.
    const double excess = sums.sign * graph.matrix->diagonal[row] - graph.volumes[row];
    const bool counts = sums.excess[row] != 0 &&
                        excess > Precision().row_slack(graph.degree(row)) * graph.volumes[row];
    diagonal[row] = sums.sign * (diagonal[row] + (counts ? excess : 0));
  }
  return diagonal;
}

Graph with_matrix_of(const Team& team, const GraphData& graph, const GraphData& edges,
                     Span<const EdgeId> in_graph) {
  GraphData part = copy_of_edges(edges);
  part.summary.inverted = graph.summary.inverted;
  part.summary.kind = graph.summary.kind;
  part.summary.reading = Reading::matrix;
  MatrixData& matrix = part.matrix.emplace();
  matrix.diagonal = diagonal_over(graph, edges);
  const std::vector<EdgeId>& positive = graph.matrix->positive_entries;
  for (EdgeId edge = 0; edge < in_graph.size(); ++edge) {
    if (std::binary_search(positive.begin(), positive.end(), in_graph[edge]))
      matrix.positive_entries.push_back(edge);
  }
  return finish_graph(team, std::move(part));
}

std::vector<double> sparsifier_diagonal(const GraphData& graph, const GraphData& kept) {
  const bool is_whole = has_own_diagonal(graph) && kept.edges() == graph.edges() &&
                        rows_not_dominant(Team::alone(), graph) == 0;
  return is_whole ? graph.matrix->diagonal : diagonal_over(graph, kept);
}

std::vector<Message> shortfall_notes(const GraphData& graph) {
  const std::size_t rows = has_own_diagonal(graph) ? rows_not_dominant(Team::alone(), graph) : 0;
  if (rows == 0) return {};
  return {{Code::not_dominant, Severity::warning,
           "the input is not diagonally dominant in " + counted(rows, "row") + "; the result is"}};
}

}  // namespace lgrass::detail
