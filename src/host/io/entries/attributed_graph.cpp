#include "host/io/entries/attributed_graph.hpp"

#include <cmath>

#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {
namespace {

template <class T>
void require_room(const std::vector<T>& items, std::size_t most, const char* what) {
  if (items.size() == most)
    throw ResourceError("the input has more than " + std::to_string(most) + " " + what);
  if (items.size() == items.capacity())
    require_memory(4 * items.size() * sizeof(T), "the input's entries");
}

bool has_repeats(const Entries& entries) {
  for (const Side side : {kAbove, kBelow}) {
    std::vector<std::uint64_t> keys;
    for (const Entry& entry : entries.sides[side]) keys.push_back(entry.key);
    std::sort(keys.begin(), keys.end());
    if (std::adjacent_find(keys.begin(), keys.end()) != keys.end()) return true;
  }
  return false;
}

}  // namespace

AttributedGraph::AttributedGraph(const ReadJob& job)
    : job_(job),
      weight_name_(job.options.weight.empty() ? "weight" : job.options.weight),
      weights_(1, job.options.graph) {}

void AttributedGraph::note_numeric(std::string_view attribute) {
  constexpr std::size_t kMostListed = 8;
  if (other_numeric_.size() < kMostListed) other_numeric_.emplace(attribute);
}

NodeId AttributedGraph::number_of(std::string_view id, std::uint64_t line) {
  if (id.empty()) throw ParseError{line, "a node's id is missing or empty"};
  const NodeId number = ids_.number_of(id);
  if (number == nodes_.size()) {
    require_room(nodes_, kMaxNodes, "nodes");
    nodes_.push_back({kUndeclared, line, {}});
  }
  return number;
}

void AttributedGraph::add_node(std::string_view id, std::uint64_t line) {
  const NodeId number = number_of(id, line);
  if (nodes_[number].position != kUndeclared)
    throw ParseError{line, "the node " + in_quotes(id) + " is declared twice"};
  nodes_[number].position = declared_++;
}

void AttributedGraph::name_node(std::string_view id, std::string name) {
  nodes_[ids_.number_of(id)].name = std::move(name);
}

void AttributedGraph::forget_names() {
  for (Node& node : nodes_) node.name.clear();
}

void AttributedGraph::add_edge(const Edge& edge, std::optional<bool> is_directed) {
  if (edge.source.empty() || edge.target.empty())
    throw ParseError{edge.line, "the edge lacks its source or its target"};
  require_room(links_, kMaxEdges, "edges");
  const double weight =
      edge.weight ? weights_.present(0, *edge.weight) : weights_.missing(0, edge.line);
  if (!edge.weight && edge.value > 0.0 && std::isfinite(*edge.value))
    values_.push_back(*edge.value);
  const NodeId source = number_of(edge.source, edge.line);
  links_.push_back({source, number_of(edge.target, edge.line), weight, edge.line, is_directed});
}

void AttributedGraph::finish(bool is_directed, bool must_declare) {
  for (std::size_t number = 0; number < nodes_.size(); ++number) {
    if (nodes_[number].position != kUndeclared) continue;
    if (must_declare)
      throw ParseError{nodes_[number].first_line, "no node has the id " + in_quotes(ids_[number])};
    nodes_[number].position = declared_++;
  }
  for (std::size_t i = 0; takes_values_as_weights() && i < links_.size(); ++i)
    links_[i].weight = values_[i];
  ParsedGraph& parsed = job_.parsed;
  EntryBatch batch;
  for (const Link& link : links_) {
    NodeId row = nodes_[link.source].position;
    NodeId column = nodes_[link.target].position;
    // Parallel edges are then repeats in one direction.
    if (!link.is_directed.value_or(is_directed) && row > column) std::swap(row, column);
    batch.add(row, column, link.weight);
    if (parsed.lines.size() < parsed.lines_wanted) parsed.lines.push_back({row, column, link.line});
  }
  parsed.entries.take(job_.input.team(), {&batch, 1});
  parsed.entries.nodes = nodes_.size();
  set_labels();
  settle_weights();
}

bool AttributedGraph::takes_values_as_weights() const {
  return job_.options.weight.empty() && !links_.empty() && values_.size() == links_.size();
}

void AttributedGraph::set_labels() const {
  Dictionary names;
  std::vector<NodeId> by_position(nodes_.size());
  bool has_names = false;
  for (NodeId number = 0; number < nodes_.size(); ++number) {
    by_position[nodes_[number].position] = number;
    has_names |= !nodes_[number].name.empty();
    if (!nodes_[number].name.empty()) names.number_of(nodes_[number].name);
  }
  const bool takes_names = names.size() == nodes_.size();
  if (has_names && !takes_names)
    add_warning(job_.info, Code::labels,
                "not every node has a name of its own, so the labels are the ids");
  for (const NodeId number : by_position)
    job_.parsed.labels.push_back(takes_names ? nodes_[number].name : ids_[number]);
}

void AttributedGraph::settle_weights() {
  Entries& entries = job_.parsed.entries;
  if (takes_values_as_weights()) {
    entries.weighted = true;
    return add_warning(job_.info, Code::weights,
                       "no edge has the attribute 'weight', so 'value' is taken for it");
  }
  weights_.commit(0, 0);
  weights_.finish(entries);
  if (entries.weighted || links_.empty()) return;
  std::string others;
  for (const std::string& name : other_numeric_)
    others += (others.empty() ? "" : ", ") + in_quotes(name);
  const std::string lack = "no edge has the attribute " + in_quotes(weight_name_);
  if (!job_.options.weight.empty())
    throw ParseError{0, lack + (others.empty() ? "" : "; they have " + others), Code::weights};
  if (!others.empty())
    add_warning(job_.info, Code::weights,
                lack + ", so each weighs 1; " + mention(OptionId::weight) + " can name " + others);
  // Parallel edges add up, as in the matrices of NetworkX and igraph.
  entries.weighted = entries.weights_count_arcs = has_repeats(entries);
}

}  // namespace lgrass::detail
