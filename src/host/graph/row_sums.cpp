#include "host/graph/row_sums.hpp"

#include "host/graph/dominance.hpp"

namespace lgrass::detail {
namespace {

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

std::vector<EntrySign> entry_signs(const GraphData& graph, double sign, bool is_signed) {
  const MatrixData& matrix = *graph.matrix;
  if (sign > 0 && matrix.positive_entries.empty()) return {};
  std::vector<EntrySign> signs(graph.edges(), sign > 0 ? EntrySign::negative : EntrySign::positive);
  for (const EdgeId edge : matrix.positive_entries)
    signs[edge] = sign > 0 ? EntrySign::positive : EntrySign::negative;
  if (is_signed) return signs;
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

Parts parts_without_strays(const Team& team, const GraphData& graph, const RowSums& sums) {
  if (!sums.has(EntrySign::stray)) return {team, graph.offsets, graph.neighbours};
  GraphData meant;
  meant.nodes = graph.nodes;
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    if (sums.signs[edge] == EntrySign::stray) continue;
    meant.ends.push_back(graph.ends[edge]);
    meant.weights.push_back(graph.weights[edge]);
  }
  const Graph finished = finish_graph(team, std::move(meant));
  return {team, finished.data().offsets, finished.data().neighbours};
}

}  // namespace

RowSums::RowSums(const Team& team, const GraphData& graph, Span<const double> weights_by_arc,
                 bool is_signed)
    : sign(sign_of_diagonal(*graph.matrix)),
      signs(entry_signs(graph, sign, is_signed)),
      excess(graph.nodes),
      parts(parts_without_strays(team, graph, *this)) {
  const std::vector<DoubleDouble> irregular = irregular_terms(graph, is_signed);
  team.for_each(graph.nodes, [&](std::size_t row) {
    DoubleDouble sum = irregular.empty() ? DoubleDouble() : irregular[row];
    sum += sign * graph.matrix->diagonal[row];
    for (std::size_t arc = graph.offsets[row]; arc < graph.offsets[row + 1]; ++arc)
      sum += -weights_by_arc[arc];
    excess[row] = sum.value();
  });
  settle(team, graph);
}

// By row: what its sum has beyond the diagonal less the magnitudes. Also finds the departures.
std::vector<DoubleDouble> RowSums::irregular_terms(const GraphData& graph, bool is_signed) {
  const MatrixData& matrix = *graph.matrix;
  if (signs.empty() && matrix.mismatches.empty()) return {};
  std::vector<DoubleDouble> sums(graph.nodes);
  auto mismatch = matrix.mismatches.begin();
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    const auto [u, v] = graph.ends[edge];
    const double magnitude = graph.weights[edge];
    const bool is_turned = sign_of(edge) == EntrySign::positive && !is_signed;
    const double as_given =
        sign_of(edge) == EntrySign::negative || is_turned ? magnitude : -magnitude;
    const double weight = sign_of(edge) == EntrySign::stray ? 0 : as_given;
    const auto count = [&](NodeId row, NodeId column, double in_row) {
      if (in_row != magnitude) (sums[row] += magnitude) += -in_row;
      if (in_row != weight) departures.push_back({row, column, in_row - weight, is_turned});
    };
    const bool differs =
        mismatch != matrix.mismatches.end() && mismatch->ends.u == u && mismatch->ends.v == v;
    count(u, v, differs ? (is_turned ? sign : -sign) * mismatch->above : as_given);
    count(v, u, differs ? (is_turned ? sign : -sign) * mismatch->below : as_given);
    mismatch += differs ? 1 : 0;
  }
  return sums;
}

void RowSums::settle(const Team& team, const GraphData& graph) {
  const MatrixData& matrix = *graph.matrix;
  std::vector<double> noise(departures.empty() ? 0 : graph.nodes);
  for (const Departure& departure : departures) noise[departure.row] += std::abs(departure.weight);
  const auto add_row = [&](SingularityTest& test, std::size_t row) {
    test.add_row(matrix.precision, excess[row], std::abs(matrix.diagonal[row]), graph.degree(row),
                 noise.empty() ? 0 : noise[row]);
  };
  const bool may_be_printed = Precision::may_be_printed(matrix.diagonal);
  const bool adds_up_exactly = Precision::add_up_exactly(graph.weights);
  std::vector<std::uint8_t> is_lost;
  for (const SingularityTest& test : parts.sums<SingularityTest>(team, add_row)) {
    is_lost.push_back(test.is_rounded() && test.is_singular(may_be_printed) ? 1 : 0);
    may_be_shifted |= is_lost.back() != 0 && test.may_be_shifted(may_be_printed, adds_up_exactly);
  }
  if (std::find(is_lost.begin(), is_lost.end(), 1) == is_lost.end()) return;
  lost_excess = Array<double>(graph.nodes);
  team.for_each(graph.nodes, [&](std::size_t row) {
    lost_excess[row] = is_lost[parts.of(row)] != 0 ? std::exchange(excess[row], 0) : 0;
  });
}

}  // namespace lgrass::detail
