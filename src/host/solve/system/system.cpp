#include "host/solve/system/system.hpp"

#include "host/solve/system/requirements.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

// The matrix's graph or its double cover, without the entries that are only rounding.
template <class SignOf>
Graph conductances_of(const Graph& matrix, const SignOf& sign_of, bool doubled) {
  const auto nodes = static_cast<NodeId>(matrix.node_count());
  std::vector<Edge> edges;
  for (EdgeId id = 0; id < matrix.edge_count(); ++id) {
    const auto [u, v, weight] = matrix.edge(id);
    if (sign_of(id) == EntrySign::stray) continue;
    const NodeId across = sign_of(id) == EntrySign::positive ? nodes : 0;
    edges.push_back({u, v + across, weight});
    if (doubled) edges.push_back({u + nodes, v + nodes - across, weight});
  }
  return Graph::from_edges((doubled ? 2 : 1) * std::size_t{nodes}, edges);
}

void negate_positive_entries(const Team& team, const GraphData& graph, const RowSums& sums,
                             Laplacian& laplacian) {
  const auto negate = [&](NodeId row, NodeId column) {
    const Span<const NodeId> around = graph.around(row);
    const auto place = std::lower_bound(around.begin(), around.end(), column) - around.begin();
    laplacian.weights[graph.offsets[row] + static_cast<std::size_t>(place)] *= -1;
  };
  team.for_each(sums.signs.size(), [&](std::size_t edge) {
    if (sums.signs[edge] != EntrySign::positive) return;
    negate(graph.ends[edge].u, graph.ends[edge].v);
    negate(graph.ends[edge].v, graph.ends[edge].u);
  });
  laplacian.sum_volumes(team);
}

}  // namespace

RowSurvey& RowSurvey::operator+=(const RowSurvey& other) {
  most_shortfall = std::max(most_shortfall, other.most_shortfall);
  most_rounding = std::max(most_rounding, other.most_rounding);
  has_coarse_lost_excess |= other.has_coarse_lost_excess;
  lightest = std::min(lightest, other.lightest);
  heaviest = std::max(heaviest, other.heaviest);
  return *this;
}

System::System(const Team& team, Graph conductances, Span<const double> excess)
    : size(conductances.node_count()),
      graph(std::move(conductances)),
      laplacian(team, graph, excess),
      components(team, laplacian) {}

System::System(const Team& team, const System& like, Graph magnitudes, Laplacian matrix)
    : size(like.size),
      sign(like.sign),
      is_dominant(like.is_dominant),
      precision(like.precision),
      graph(std::move(magnitudes)),
      laplacian(std::move(matrix)),
      components(team, laplacian, like.is_doubled()) {}

System::System(const Team& team, const Graph& matrix, Form form)
    : size(matrix.node_count()), graph(matrix) {
  const Kind kind = kind_of(team, matrix.data(), form != Form::any);
  GraphSummary taken = matrix.data().summary;
  if (kind != Kind::laplacian) taken.reading = Reading::matrix;
  for (const Message& message : taken.messages()) {
    if (message.code == Code::matrix_reading) messages.push_back(message);
  }
  is_dominant = kind != Kind::not_dominant;
  if (kind != Kind::laplacian) {
    take_matrix(team, form);
    return;
  }
  const auto negative = [](EdgeId /*edge*/) { return EntrySign::negative; };
  if (form == Form::doubled) graph = conductances_of(matrix, negative, true);
  laplacian = {team, graph, {}};
  components = {team, laplacian, is_doubled()};
  add_note(messages, Code::contents, "the matrix is the graph's Laplacian");
}

void System::take_matrix(const Team& team, Form form) {
  const Graph matrix = graph;
  Array<double> weights = arc_weights(team, matrix.data());
  RowSums sums(team, matrix.data(), weights, !is_dominant);
  sign = sums.sign;
  precision = matrix.data().matrix->precision;
  const bool doubled = is_dominant && (form == Form::doubled || sums.has(EntrySign::positive));
  if (doubled || sums.has(EntrySign::stray)) {
    weights = {};
    graph = conductances_of(
        matrix, [&](EdgeId edge) { return sums.sign_of(edge); }, doubled);
    sums.excess.resize(graph.node_count());
    std::copy_n(sums.excess.begin(), graph.node_count() - size, sums.excess.begin() + size);
    laplacian = {team, graph, sums.excess};
    components = {team, laplacian, doubled};
  } else {
    laplacian = {team, graph, std::move(weights), std::move(sums.excess)};
    if (!is_dominant) negate_positive_entries(team, matrix.data(), sums, laplacian);
    components = {team, laplacian, std::move(sums.parts), false};
  }

  const auto nodes = static_cast<NodeId>(size);
  for (const auto& [row, column, weight, is_positive] : sums.departures) {
    const NodeId across = is_positive ? nodes : 0;
    departures_.push_back({row, column + across, weight, false});
    if (doubled) departures_.push_back({row + nodes, column + nodes - across, weight, false});
  }
  lost_excess_ = std::move(sums.lost_excess);
  has_given_diagonal_ = true;
  survey = sum_of(team, size, [&](std::size_t row) { return survey_of_row(row); });
  may_be_shifted = sums.may_be_shifted;
  describe_matrix(matrix.data());
}

RowSurvey System::survey_of_row(std::size_t row) const {
  const double volume = graph.data().volumes[row];
  if (volume == 0) return {};
  const double inverse = 1 / volume;
  const double slack = Precision().row_slack(graph.data().degree(row));
  return {std::max(-laplacian.excess[row], 0.0) * inverse, std::abs(rounding(row)) * inverse,
          std::abs(lost_excess(row)) * inverse > slack, volume, volume};
}

void System::describe_matrix(const GraphData& matrix) {
  if (sign < 0)
    add_warning(
        messages, Code::substituted,
        "the diagonal is negative, so the sign of both sides was turned; the preconditioner is "
        "that of -A");
  const GraphSummary& summary = matrix.summary;
  const std::size_t one_way = matrix.edges() - summary.two_way_edges;
  if (summary.unequal_edges > 0 || summary.negatives_dropped > 0 ||
      (summary.two_way_edges > 0 && one_way > matrix.matrix->mismatches.size())) {
    add_note(messages, Code::substituted,
             "the matrix is the symmetric one that reading made of the entries");
  }
  if (!departures_.empty()) {
    add_note(
        messages, Code::rounding,
        "some entries are unsymmetric or positive by rounding alone; the preconditioner leaves "
        "that out");
  }
  const auto joins_singular = [&](const Departure& entry) {
    const std::size_t own = components.of(entry.row);
    return own != components.of(entry.column) && components.is_singular(own);
  };
  if (std::any_of(departures_.begin(), departures_.end(), joins_singular)) {
    messages.push_back(
        doubt_about("entries as small as rounding join a singular component to others, and it was "
                    "solved apart though they could be meant"));
  }
  bool has_null_space = false;
  for (std::size_t row = 0; row < lost_excess_.size() && !has_null_space; ++row) {
    // A signed graph that is not balanced has a definite Laplacian.
    has_null_space |= lost_excess_[row] != 0 &&
                      (!is_doubled() || components.of(row) != components.of(row + size));
  }
  if (has_null_space && may_be_shifted) {
    messages.push_back({Code::inaccurate, Severity::doubt,
                        "rows that sum to 0 but for rounding were taken to be singular; if so "
                        "small a shift is meant, the solution may not be accurate"});
  } else if (has_null_space) {
    add_note(messages, Code::singular,
             "rows that sum to 0 but for rounding were taken to be singular, and x has a zero mean "
             "there");
  }
}

void System::subtract_departures(Span<const double> x, Span<double> residual) const {
  for (const Departure& entry : departures_)
    residual[entry.row] += entry.weight * (x[entry.column] - x[entry.row]);
}

Array<double> System::to_cover(const Team& team, Span<const double> vector, double factor) const {
  Array<double> covered(laplacian.size());
  team.for_each(covered.size(), [&](std::size_t i) {
    covered[i] = factor * (i < size ? vector[i] : -vector[i - size]);
  });
  return covered;
}

void System::from_cover(const Team& team, Span<const double> covered, Span<double> vector,
                        double factor) const {
  team.for_each(size, [&, doubled = is_doubled()](std::size_t i) {
    vector[i] = factor * (doubled ? (covered[i] - covered[i + size]) / 2 : covered[i]);
  });
}

}  // namespace lgrass::detail
