#include "host/solve/system.hpp"

#include "host/solve/requirements.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

std::optional<RowSums> checked_sums(const GraphData& matrix) {
  require_sdd(matrix);
  return has_own_diagonal(matrix) ? std::optional(RowSums(matrix)) : std::nullopt;
}

bool has(const std::optional<RowSums>& sums, EntrySign sign) {
  return sums && std::find(sums->signs.begin(), sums->signs.end(), sign) != sums->signs.end();
}

Graph conductances_of(const Graph& matrix, const std::optional<RowSums>& sums,
                      bool always_doubled) {
  const bool doubled = always_doubled || has(sums, EntrySign::positive);
  if (!doubled && !has(sums, EntrySign::stray)) return matrix;
  const auto nodes = static_cast<NodeId>(matrix.node_count());
  std::vector<Edge> edges;
  for (EdgeId id = 0; id < matrix.edge_count(); ++id) {
    const auto [u, v, weight] = matrix.edge(id);
    const EntrySign sign = sums ? sums->signs[id] : EntrySign::negative;
    if (sign == EntrySign::stray) continue;
    const NodeId across = sign == EntrySign::positive ? nodes : 0;
    edges.push_back({u, v + across, weight});
    if (doubled) edges.push_back({u + nodes, v + nodes - across, weight});
  }
  return Graph::from_edges((doubled ? 2 : 1) * std::size_t{nodes}, edges);
}

std::vector<double> excess_of(const std::optional<RowSums>& sums, std::size_t nodes) {
  std::vector<double> excess(nodes);
  for (std::size_t node = 0; sums && node < nodes; ++node)
    excess[node] = sums->settled_excess[node % sums->excess.size()];
  return excess;
}

}  // namespace

System::System(Graph conductances, std::vector<double> excess)
    : size(conductances.node_count()),
      graph(std::move(conductances)),
      laplacian(graph, std::move(excess)),
      components(laplacian) {}

System::System(const Graph& matrix, bool always_doubled)
    : System(matrix, checked_sums(matrix.data()), always_doubled) {}

System::System(const Graph& matrix, const std::optional<RowSums>& sums, bool always_doubled)
    : size(matrix.node_count()),
      graph(conductances_of(matrix, sums, always_doubled)),
      laplacian(graph, excess_of(sums, graph.node_count())),
      components(laplacian, is_doubled()) {
  if (sums) {
    sign = sums->sign;
    precision = matrix.data().matrix->precision;
    keep_rounding(*sums);
  }
  describe(matrix.data(), sums);
}

void System::keep_rounding(const RowSums& sums) {
  const auto nodes = static_cast<NodeId>(size);
  for (const auto& [row, column, weight, is_positive] : sums.departures) {
    const NodeId across = is_positive ? nodes : 0;
    departures_.push_back({row, column + across, weight, false});
    if (is_doubled()) departures_.push_back({row + nodes, column + nodes - across, weight, false});
  }
  if (sums.excess == sums.settled_excess) return;
  lost_excess_ = sums.excess;
  for (std::size_t row = 0; row < size; ++row) lost_excess_[row] -= sums.settled_excess[row];
}

void System::describe(const GraphData& matrix, const std::optional<RowSums>& sums) {
  const auto warn = [this](const std::string& note) {
    notes.push_back(note);
    warnings.push_back(note);
  };
  for (const std::string& note : matrix.summary.reading_warnings()) warn(note);
  if (!sums) return void(notes.emplace_back("the matrix is the graph's Laplacian"));

  if (sign < 0)
    warn(
        "the diagonal is negative, so the sign of both sides was turned; the preconditioner is "
        "that of -A");
  const GraphSummary& summary = matrix.summary;
  const std::size_t one_way = matrix.edges() - summary.two_way_edges;
  if (summary.unequal_edges > 0 || summary.negatives_dropped > 0 ||
      (summary.two_way_edges > 0 && one_way > matrix.matrix->mismatches.size())) {
    notes.emplace_back("the matrix is the symmetric one that reading made of the entries");
  }
  if (!departures_.empty()) {
    notes.emplace_back(
        "some entries are unsymmetric or positive by rounding alone; the preconditioner leaves "
        "that out");
  }
  const auto joins_singular = [&](const Departure& entry) {
    const std::size_t own = components.of(entry.row);
    return own != components.of(entry.column) && components.is_singular(own);
  };
  if (std::any_of(departures_.begin(), departures_.end(), joins_singular)) {
    warn(
        "entries as small as rounding join a singular component to others, and it was solved "
        "apart; if they are meant, the solution may not be accurate");
  }
  bool has_null_space = false;
  for (std::size_t row = 0; row < lost_excess_.size(); ++row) {
    // Signs that no flipping of nodes makes all negative leave the matrix definite.
    has_null_space |= lost_excess_[row] != 0 &&
                      (!is_doubled() || components.of(row) != components.of(row + size));
  }
  if (has_null_space && sums->may_be_shifted) {
    warn(
        "rows that sum to 0 but for rounding were taken to be singular; if so small a shift is "
        "meant, the solution may not be accurate");
  } else if (has_null_space) {
    notes.emplace_back(
        "rows that sum to 0 but for rounding were taken to be singular, and x has a zero mean "
        "there");
  }
}

void System::subtract_rounding(Span<const Wide> x, Span<Wide> residual) const {
  for (const Departure& entry : departures_)
    residual[entry.row] += entry.weight * (x[entry.column].high - x[entry.row].high);
  for (std::size_t row = 0; !lost_excess_.empty() && row < x.size(); ++row)
    residual[row] += -lost_excess_[row < size ? row : row - size] * x[row].high;
}

Blocks<1> System::spread(Span<const double> vector) const {
  Blocks<1> covered(laplacian.size());
  for (std::size_t i = 0; i < covered.size(); ++i)
    covered[i][0] = i < size ? vector[i] : -vector[i - size];
  return covered;
}

void System::collect(const Blocks<1>& covered, Span<double> vector) const {
  for (std::size_t i = 0; i < size; ++i)
    vector[i] = is_doubled() ? (covered[i][0] - covered[i + size][0]) / 2 : covered[i][0];
}

}  // namespace lgrass::detail
