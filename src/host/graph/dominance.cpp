#include "host/graph/dominance.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/wide.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

bool is_dominant(const GraphData& graph, double sign, std::size_t row) {
  const double diagonal = sign * graph.matrix->diagonal[row];
  return graph.matrix->precision.is_dominant(diagonal - graph.volumes[row], diagonal,
                                             graph.degree(row));
}

// Noise is in a Laplacian's diagonal with its sign, if at all. A light edge is there by magnitude.
bool are_meant(const GraphData& graph, const std::vector<EntrySign>& signs) {
  std::vector<double> strays(graph.nodes);
  for (std::size_t edge = 0; edge < signs.size(); ++edge) {
    if (signs[edge] != EntrySign::stray) continue;
    for (const NodeId row : {graph.ends[edge].u, graph.ends[edge].v})
      strays[row] += graph.weights[edge];
  }
  double as_edges = 0;
  double as_noise = 0;
  for (std::size_t row = 0; row < graph.nodes; ++row) {
    const double diagonal = std::abs(graph.matrix->diagonal[row]);
    if (strays[row] == 0) continue;
    as_edges += graph.matrix->precision.miss_of(diagonal - graph.volumes[row], diagonal);
    as_noise +=
        graph.matrix->precision.miss_of(diagonal - graph.volumes[row] + 2 * strays[row], diagonal);
  }
  return as_edges < as_noise / 2;
}

std::vector<EntrySign> entry_signs(const GraphData& graph, double sign) {
  const MatrixData& matrix = *graph.matrix;
  std::vector<EntrySign> signs(graph.edges(), sign > 0 ? EntrySign::negative : EntrySign::positive);
  for (const EdgeId edge : matrix.positive_entries)
    signs[edge] = sign > 0 ? EntrySign::positive : EntrySign::negative;
  for (std::size_t edge = 0; edge < signs.size(); ++edge) {
    if (signs[edge] == EntrySign::positive &&
        matrix.precision.is_negligible(graph.weights[edge],
                                       matrix.smaller_diagonal(graph.ends[edge]))) {
      signs[edge] = EntrySign::stray;
    }
  }
  if (std::find(signs.begin(), signs.end(), EntrySign::stray) != signs.end() &&
      are_meant(graph, signs))
    std::replace(signs.begin(), signs.end(), EntrySign::stray, EntrySign::positive);
  return signs;
}

}  // namespace

double sign_of_diagonal(const MatrixData& matrix) {
  const auto is_positive = [](double value) { return value > 0; };
  return std::any_of(matrix.diagonal.begin(), matrix.diagonal.end(), is_positive) ? 1 : -1;
}

std::optional<std::size_t> first_row_not_dominant(const GraphData& graph) {
  const double sign = sign_of_diagonal(*graph.matrix);
  for (std::size_t row = 0; row < graph.nodes; ++row) {
    if (!is_dominant(graph, sign, row)) return row;
  }
  return std::nullopt;
}

void settle_reading(GraphData& graph) {
  if (graph.summary.reading_is_guessed && first_row_not_dominant(graph))
    graph.summary.reading = Reading::graph;
}

RowSums::RowSums(const GraphData& graph)
    : sign(sign_of_diagonal(*graph.matrix)), signs(entry_signs(graph, sign)) {
  const MatrixData& matrix = *graph.matrix;
  std::vector<Wide> sums(graph.nodes);
  for (std::size_t row = 0; row < graph.nodes; ++row) sums[row] += sign * matrix.diagonal[row];
  auto mismatch = matrix.mismatches.begin();
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    const auto [u, v] = graph.ends[edge];
    const bool is_positive = signs[edge] == EntrySign::positive;
    const double weight = signs[edge] == EntrySign::stray ? 0 : graph.weights[edge];
    double in_u = signs[edge] == EntrySign::stray ? -graph.weights[edge] : weight;
    double in_v = in_u;
    if (mismatch != matrix.mismatches.end() && mismatch->ends.u == u && mismatch->ends.v == v) {
      in_u = (is_positive ? sign : -sign) * mismatch->above;
      in_v = (is_positive ? sign : -sign) * mismatch->below;
      ++mismatch;
    }
    sums[u] += -in_u;
    sums[v] += -in_v;
    if (in_u != weight) departures.push_back({u, v, in_u - weight, is_positive});
    if (in_v != weight) departures.push_back({v, u, in_v - weight, is_positive});
  }
  excess.resize(graph.nodes);
  for (std::size_t row = 0; row < graph.nodes; ++row) excess[row] = sums[row].value();
  settle(graph);
}

void RowSums::settle(const GraphData& graph) {
  settled_excess = excess;
  if (std::all_of(excess.begin(), excess.end(), [](double value) { return value == 0; })) return;
  DisjointSets joined(graph.nodes);
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    if (signs[edge] != EntrySign::stray) joined.unite(graph.ends[edge].u, graph.ends[edge].v);
  }
  std::vector<std::uint32_t> test_of(graph.nodes);
  std::vector<SingularityTest> tests;
  for (NodeId row = 0; row < graph.nodes; ++row) {
    if (joined.find(row) != row) continue;
    test_of[row] = static_cast<std::uint32_t>(tests.size());
    tests.emplace_back();
  }
  const MatrixData& matrix = *graph.matrix;
  std::vector<double> noise(graph.nodes);
  for (const Departure& departure : departures) noise[departure.row] += std::abs(departure.weight);
  for (NodeId row = 0; row < graph.nodes; ++row) {
    test_of[row] = test_of[joined.find(row)];
    tests[test_of[row]].add_row(matrix.precision, excess[row], std::abs(matrix.diagonal[row]),
                                graph.degree(row), noise[row]);
  }
  for (NodeId row = 0; row < graph.nodes; ++row) {
    if (!tests[test_of[row]].is_singular()) continue;
    settled_excess[row] = 0;
    may_be_shifted |= tests[test_of[row]].may_be_shifted();
  }
}

std::vector<double> diagonal_over(const GraphData& graph, const GraphData& edges) {
  std::vector<double> diagonal(edges.volumes.begin(), edges.volumes.end());
  if (!has_own_diagonal(graph)) return diagonal;
  const RowSums sums(graph);
  for (std::size_t row = 0; row < graph.nodes; ++row) {
    // With the volume as it was rounded, a row that loses no edge gets its own diagonal back.
    const double excess = sums.sign * graph.matrix->diagonal[row] - graph.volumes[row];
    const bool counts = sums.settled_excess[row] != 0 &&
                        excess > Precision().row_slack(graph.degree(row)) * graph.volumes[row];
    diagonal[row] = sums.sign * (diagonal[row] + (counts ? excess : 0));
  }
  return diagonal;
}

std::vector<double> sparsifier_diagonal(const GraphData& graph, const GraphData& kept) {
  const bool is_whole =
      has_own_diagonal(graph) && kept.edges() == graph.edges() && !first_row_not_dominant(graph);
  return is_whole ? graph.matrix->diagonal : diagonal_over(graph, kept);
}

std::optional<std::string> shortfall_note(const GraphData& graph) {
  if (!has_own_diagonal(graph)) return std::nullopt;
  const double sign = sign_of_diagonal(*graph.matrix);
  std::size_t rows = 0;
  for (std::size_t row = 0; row < graph.nodes; ++row) rows += is_dominant(graph, sign, row) ? 0 : 1;
  if (rows == 0) return std::nullopt;
  return "the input is not diagonally dominant in " + counted(rows, "row") + "; the result is";
}

}  // namespace lgrass::detail
