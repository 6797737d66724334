#include "lgrass/graph.hpp"

#include <algorithm>
#include <cmath>

#include "host/graph/assembly/assemble.hpp"
#include "host/graph/dominance.hpp"
#include "host/graph/edge_set.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/memory_limit.hpp"

namespace lgrass {

using detail::Entries;
using detail::EntryBatch;
using detail::Range;
using detail::Team;

namespace {

Entries entries_for(std::size_t nodes) {
  if (nodes > kMaxNodes) {
    throw InputError(std::to_string(nodes) + " nodes are more than the limit of " +
                     std::to_string(kMaxNodes));
  }
  Entries entries;
  entries.nodes = nodes;
  return entries;
}

// The refusals are apart, so that the checks are inlined in the loops over the entries.
template <class Index>
[[noreturn]] void refuse_node(Index index, std::size_t nodes, std::size_t entry) {
  throw InputError("entry " + std::to_string(entry) + " names node " + std::to_string(index) +
                   ", but there are " + std::to_string(nodes) + " nodes, counted from 0");
}

[[noreturn]] void refuse_weight(NodeId row, NodeId column) {
  throw EdgeError(row, column, "has a weight that is NaN or infinite");
}

template <class Index>
inline NodeId checked_node(Index index, std::size_t nodes, std::size_t entry) {
  if (static_cast<std::size_t>(index) >= nodes) refuse_node(index, nodes, entry);
  return static_cast<NodeId>(index);
}

inline void add_checked(EntryBatch& batch, NodeId row, NodeId column, double weight) {
  if (!std::isfinite(weight)) refuse_weight(row, column);
  batch.add(row, column, weight);
}

template <class EdgeAt>
Graph from_list(std::size_t nodes, std::size_t count, bool weighted, const GraphOptions& options,
                const EdgeAt& edge_at) {
  return detail::report_exhaustion("building the graph", [&] {
    Entries entries = entries_for(nodes);
    entries.weighted = weighted;
    const auto collect = [&](Range range, EntryBatch& batch) {
      for (std::size_t i = range.begin; i < range.end; ++i) {
        const Edge edge = edge_at(i);
        add_checked(batch, checked_node(edge.u, nodes, i), checked_node(edge.v, nodes, i),
                    edge.weight);
      }
    };
    collect_entries(Team::for_work(options.threads, count), count, collect, entries);
    return assemble(std::move(entries), options);
  });
}

void require_below(std::size_t index, std::size_t count, const char* what) {
  if (index >= count) throw OptionError(std::string("there is no ") + what + std::to_string(index));
}

}  // namespace

Graph::Graph() : Graph(detail::finish_graph(Team::for_work(1, 0), {})) {}

Graph::Graph(std::shared_ptr<const detail::GraphData> data) : data_(std::move(data)) {}

Graph Graph::from_edges(std::size_t nodes, Span<const Edge> edges, const GraphOptions& options) {
  return from_list(nodes, edges.size(), true, options, [edges](std::size_t i) { return edges[i]; });
}

Graph Graph::from_arrays(std::size_t nodes, Span<const NodeId> sources, Span<const NodeId> targets,
                         std::optional<Span<const double>> weights, const GraphOptions& options) {
  if (targets.size() != sources.size() || (weights && weights->size() != sources.size())) {
    throw InputError("sources, targets and weights differ in length");
  }
  return from_list(nodes, sources.size(), weights.has_value(), options, [&](std::size_t i) {
    return Edge{sources[i], targets[i], weights ? (*weights)[i] : 1};
  });
}

Graph Graph::from_edges(std::size_t nodes, const std::vector<Edge>& edges,
                        const GraphOptions& options) {
  return from_edges(nodes, Span<const Edge>(edges), options);
}

template <class Index>
Graph Graph::from_csr(std::size_t nodes, const Index* offsets, const Index* indices,
                      const double* values, const GraphOptions& options) {
  return detail::report_exhaustion("building the graph", [&] {
    const detail::PoolScope pool;
    Entries entries = entries_for(nodes);
    entries.is_matrix = true;
    entries.weighted = values != nullptr;
    if (offsets == nullptr || offsets[0] != 0 || !std::is_sorted(offsets, offsets + nodes + 1)) {
      throw InputError("CSR offsets must start at 0 and never decrease");
    }
    const auto count = static_cast<std::size_t>(offsets[nodes]);
    if (indices == nullptr && count > 0) throw InputError("the CSR indices are missing");
    // Room for a whole symmetric matrix, since growing in steps would touch small pages.
    if (detail::memory_for(count * sizeof(detail::Entry)) == count * sizeof(detail::Entry))
      entries.reserve(count / 2, std::min(nodes, count));
    const auto collect = [&](Range range, EntryBatch& batch) {
      auto row = static_cast<NodeId>(
          std::upper_bound(offsets, offsets + nodes, static_cast<Index>(range.begin)) - offsets -
          1);
      for (std::size_t i = range.begin; i < range.end; ++i) {
        while (static_cast<std::size_t>(offsets[row + 1]) <= i) ++row;
        const NodeId other = checked_node(indices[i], nodes, i);
        add_checked(batch, options.by_columns ? other : row, options.by_columns ? row : other,
                    values != nullptr ? values[i] : 1);
      }
    };
    collect_entries(Team::for_work(options.threads, count), count, collect, entries);
    return assemble(std::move(entries), options);
  });
}

#define LGRASS_FROM_CSR(Index)                                                           \
  template Graph Graph::from_csr(std::size_t, const Index*, const Index*, const double*, \
                                 const GraphOptions&)
LGRASS_FROM_CSR(int);
LGRASS_FROM_CSR(long);
LGRASS_FROM_CSR(long long);
LGRASS_FROM_CSR(unsigned);
LGRASS_FROM_CSR(unsigned long);
LGRASS_FROM_CSR(unsigned long long);
#undef LGRASS_FROM_CSR

std::size_t Graph::node_count() const { return data_->nodes; }

std::size_t Graph::edge_count() const { return data_->edges(); }

Edge Graph::edge(EdgeId id) const {
  require_below(id, edge_count(), "edge ");
  return {data_->ends[id].u, data_->ends[id].v, data_->weights[id]};
}

Span<const NodeId> Graph::neighbours(NodeId node) const {
  require_below(node, node_count(), "node ");
  return data_->around(node);
}

double Graph::volume(NodeId node) const {
  require_below(node, node_count(), "node ");
  return data_->volumes[node];
}

std::optional<EdgeId> Graph::find_edge(NodeId a, NodeId b) const {
  const auto key_of = [](detail::Ends ends) { return detail::Entry::key_of(ends.u, ends.v); };
  const std::uint64_t key = key_of({a, b});
  const auto* found = std::partition_point(data_->ends.begin(), data_->ends.end(),
                                           [&](detail::Ends ends) { return key_of(ends) < key; });
  if (found == data_->ends.end() || key_of(*found) != key) return std::nullopt;
  return static_cast<EdgeId>(found - data_->ends.begin());
}

std::size_t Graph::count_components() const {
  detail::DisjointSets sets(node_count());
  std::size_t components = node_count();
  for (const detail::Ends ends : data_->ends) components -= sets.unite(ends.u, ends.v) ? 1 : 0;
  return components;
}

Graph Graph::subgraph(Span<const EdgeId> edges) const {
  return detail::report_exhaustion("building a subgraph", [&] {
    detail::EdgeSet wanted(edge_count());
    for (const EdgeId id : edges) {
      require_below(id, edge_count(), "edge ");
      wanted.insert(id);
    }
    detail::GraphData part;
    part.nodes = node_count();
    for (const EdgeId id : wanted.ascending()) {
      part.ends.push_back(data_->ends[id]);
      part.weights.push_back(data_->weights[id]);
    }
    part.summary.weighted = summary().weighted;
    part.summary.inverted = summary().inverted;
    part.summary.entries = part.edges();
    return finish_graph(Team::for_work(1, 0), std::move(part));
  });
}

Graph Graph::with_weights(Span<const EdgeId> edges, Span<const double> weights) const {
  if (weights.size() != edges.size()) throw OptionError("each edge needs one weight");
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [u, v, weight] = edge(edges[i]);
    if (!(weights[i] > 0 && std::isfinite(weights[i])))
      throw EdgeError(u, v, "needs a new weight that is positive and finite");
  }
  return detail::report_exhaustion("building a subgraph", [&] {
    detail::GraphData part = detail::edges_with_weights(*data_, edges, weights);
    if (part.edges() != edges.size()) throw OptionError("an edge is given twice");
    part.summary.kind = summary().kind;
    part.summary.inverted = summary().inverted;
    part.summary.entries = part.edges();
    Graph plain = finish_graph(Team::alone(), std::move(part));
    if (!detail::has_own_diagonal(*data_)) return plain;
    std::vector<EdgeId> ascending(edges.begin(), edges.end());
    std::sort(ascending.begin(), ascending.end());
    return detail::with_matrix_of(Team::alone(), *data_, plain.data(), ascending);
  });
}

const GraphSummary& Graph::summary() const { return data_->summary; }

}  // namespace lgrass
