#include "lgrass/matrix.hpp"

#include "host/graph/dominance.hpp"
#include "host/graph/inversion.hpp"
#include "host/words/messages.hpp"

namespace lgrass {

std::size_t csr_entries(const Graph& graph) {
  return 2 * graph.edge_count() + (detail::has_own_diagonal(graph.data()) ? graph.node_count() : 0);
}

CsrMatrix to_csr(const Graph& graph, std::optional<Span<const EdgeId>> edges) {
  using namespace detail;
  const GraphData& whole = graph.data();
  const Graph kept = edges ? graph.subgraph(*edges) : graph;
  const GraphData& part = kept.data();
  const bool has_diagonal = has_own_diagonal(whole);
  const bool is_signed = has_diagonal || whole.summary.kind == InputKind::laplacian;
  const std::vector<EdgeId> none;
  const std::vector<EdgeId>& positive = has_diagonal ? whole.matrix->positive_entries : none;
  std::vector<double> diagonal;
  if (has_diagonal) diagonal = edges ? sparsifier_diagonal(whole, part) : whole.matrix->diagonal;
  const Team team = Team::for_work(0, part.edges());

  const std::size_t extra = has_diagonal ? 1 : 0;
  CsrMatrix matrix;
  matrix.offsets.resize(part.nodes + 1);
  matrix.indices.resize(2 * part.edges() + extra * part.nodes);
  matrix.values.resize(matrix.indices.size());
  team.for_each(part.nodes + 1, [&](std::size_t row) {
    matrix.offsets[row] = static_cast<std::int64_t>(part.offsets[row] + extra * row);
  });
  const Array<double> weights = arc_weights(team, part);
  team.for_each(part.nodes, [&](std::size_t row) {
    auto slot = static_cast<std::size_t>(matrix.offsets[row]);
    const auto put = [&](std::size_t column, double value) {
      matrix.indices[slot] = static_cast<std::int32_t>(column);
      matrix.values[slot++] = value;
    };
    const auto put_arc = [&](std::size_t arc) {
      const NodeId column = part.neighbours[arc];
      const bool is_positive =
          !is_signed || (!positive.empty() &&
                         std::binary_search(positive.begin(), positive.end(),
                                            graph.find_edge(static_cast<NodeId>(row), column)));
      put(column, is_positive ? as_given(whole, weights[arc]) : -weights[arc]);
    };
    std::size_t arc = part.offsets[row];
    for (; arc < part.offsets[row + 1] && part.neighbours[arc] < row; ++arc) put_arc(arc);
    if (has_diagonal) put(row, diagonal[row]);
    for (; arc < part.offsets[row + 1]; ++arc) put_arc(arc);
  });
  if (edges) add_messages(matrix, shortfall_notes(whole));
  return matrix;
}

}  // namespace lgrass
