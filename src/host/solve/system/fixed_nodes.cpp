#include "host/solve/system/fixed_nodes.hpp"

#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Then the diagonal says nothing that the edges do not, and its rounding is best left out.
bool is_laplacian(const System& system) {
  const Span<const double> excess = system.laplacian.excess;
  return system.is_dominant && !system.is_doubled() && system.departures().empty() &&
         !system.may_be_shifted &&
         std::all_of(excess.begin(), excess.end(), [](double value) { return value == 0; });
}

GraphData free_edges_of(const GraphData& graph, const std::vector<bool>& is_fixed) {
  GraphData part;
  part.nodes = graph.nodes;
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    if (is_fixed[graph.ends[edge].u] || is_fixed[graph.ends[edge].v]) continue;
    part.ends.push_back(graph.ends[edge]);
    part.weights.push_back(graph.weights[edge]);
  }
  return part;
}

// The same matrix, with its own diagonal, less the other entries of the fixed rows and columns.
Graph sliced(const Team& team, const GraphData& graph, double sign,
             const std::vector<bool>& is_fixed) {
  const auto is_cut = [&](Ends ends) { return is_fixed[ends.u] || is_fixed[ends.v]; };
  GraphData part = free_edges_of(graph, is_fixed);
  part.summary.kind = graph.summary.kind;
  part.summary.reading = Reading::matrix;
  MatrixData& matrix = part.matrix.emplace(*graph.matrix);
  for (std::size_t row = 0; row < graph.nodes; ++row) {
    if (is_fixed[row] && matrix.diagonal[row] == 0) matrix.diagonal[row] = sign;
  }
  const auto is_cut_mismatch = [&](const Mismatch& mismatch) { return is_cut(mismatch.ends); };
  matrix.mismatches.erase(
      std::remove_if(matrix.mismatches.begin(), matrix.mismatches.end(), is_cut_mismatch),
      matrix.mismatches.end());
  const std::vector<EdgeId> positive = std::exchange(matrix.positive_entries, {});
  auto next = positive.begin();
  for (EdgeId edge = 0, kept = 0; next != positive.end(); ++edge) {
    const bool is_positive = *next == edge;
    next += is_positive ? 1 : 0;
    if (is_cut(graph.ends[edge])) continue;
    if (is_positive) matrix.positive_entries.push_back(kept);
    ++kept;
  }
  return finish_graph(team, std::move(part));
}

void describe(const System& whole, System& system) {
  // Which components are singular has changed, and the new system has said so itself.
  std::vector<Message> messages;
  for (const Message& message : whole.messages) {
    if (message.code != Code::singular && message.severity != Severity::doubt)
      messages.push_back(message);
  }
  for (const Message& message : system.messages) {
    const auto is_same = [&](const Message& other) { return other.text() == message.text(); };
    if (std::none_of(messages.begin(), messages.end(), is_same)) messages.push_back(message);
  }
  system.messages = std::move(messages);
  std::size_t unreached = 0;
  for (std::size_t row = 0; row < system.size && !system.is_doubled(); ++row)
    unreached += system.components.is_singular(system.components.of(row)) ? 1 : 0;
  if (unreached > 0) {
    add_warning(system.messages, Code::singular,
                "no path leads from a fixed node to " + counted(unreached, "node") +
                    ", and x has a zero mean on each such component");
  }
}

}  // namespace

FixedNodes::FixedNodes(std::vector<NodeId> nodes, std::size_t size) : nodes_(std::move(nodes)) {
  std::sort(nodes_.begin(), nodes_.end());
  nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());
  if (nodes_.empty() || nodes_.back() < size) return;
  throw OptionError("the fixed node " + std::to_string(nodes_.back()) +
                    ", counted from 0, is not among the matrix's " + counted(size, "row"));
}

System FixedNodes::cut_off_from(const Team& team, const Graph& matrix) {
  System whole(team, matrix);
  if (nodes_.empty()) return whole;
  std::vector<bool> is_fixed(whole.size);
  for (const NodeId node : nodes_) is_fixed[node] = true;
  find_ties(matrix.data(), whole.has_given_diagonal(), is_fixed);
  System system = is_laplacian(whole)
                      ? from_row_sums(team, whole, is_fixed)
                      : System(team, sliced(team, matrix.data(), whole.sign, is_fixed));
  describe(whole, system);
  return system;
}

void FixedNodes::find_ties(const GraphData& graph, bool has_signs,
                           const std::vector<bool>& is_fixed) {
  const MatrixData none;
  const MatrixData& matrix = has_signs ? *graph.matrix : none;
  auto positive = matrix.positive_entries.begin();
  auto mismatch = matrix.mismatches.begin();
  for (EdgeId edge = 0; edge < graph.edges(); ++edge) {
    const auto [u, v] = graph.ends[edge];
    const bool is_positive = positive != matrix.positive_entries.end() && *positive == edge;
    const double entry = is_positive ? graph.weights[edge] : -graph.weights[edge];
    const bool differs =
        mismatch != matrix.mismatches.end() && mismatch->ends.u == u && mismatch->ends.v == v;
    if (is_fixed[v] && !is_fixed[u]) ties_.push_back({u, v, -(differs ? mismatch->above : entry)});
    if (is_fixed[u] && !is_fixed[v]) ties_.push_back({v, u, -(differs ? mismatch->below : entry)});
    positive += is_positive ? 1 : 0;
    mismatch += differs ? 1 : 0;
  }
}

System FixedNodes::from_row_sums(const Team& team, const System& whole,
                                 const std::vector<bool>& is_fixed) const {
  std::vector<double> excess(whole.size);
  for (const Tie& tie : ties_) excess[tie.row] += std::abs(tie.factor);
  for (const NodeId node : nodes_)
    excess[node] = whole.laplacian.volumes[node] > 0 ? whole.laplacian.volumes[node] : 1;
  System system(team, finish_graph(team, free_edges_of(whole.graph.data(), is_fixed)), excess);
  system.sign = whole.sign;
  return system;
}

Span<const double> FixedNodes::free_part(const Team& team, Span<const double> vector,
                                         Array<double>& storage) const {
  if (nodes_.empty() || vector.empty()) return vector;
  storage.resize(vector.size());
  team.copy(vector.data(), vector.size(), storage.data());
  for (const NodeId node : nodes_) storage[node] = 0;
  return storage;
}

Span<const double> FixedNodes::free_right_hand_side(const Team& team, Span<const double> rhs,
                                                    Array<double>& storage) const {
  for (const NodeId node : nodes_) {
    if (!std::isfinite(rhs[node]))
      throw InputError("the fixed node " + std::to_string(node) +
                       ", counted from 0, has a value that is not finite");
  }
  const Span<const double> free = free_part(team, rhs, storage);
  for (const Tie& tie : ties_) storage[tie.row] += tie.factor * rhs[tie.fixed];
  return free;
}

void FixedNodes::restore(Span<const double> rhs, Span<double> x) const {
  for (const NodeId node : nodes_) x[node] = rhs[node];
}

}  // namespace lgrass::detail
