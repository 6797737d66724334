// Adjacency and volumes from the edge list. Edge order meets each node's neighbours in ascending
// order, which is also the order that its volume must be summed in. A thread owns a range of nodes,
// so the sums need no atomics and come out the same on any number of threads.
#include "host/graph/graph_data.hpp"

#include <algorithm>
#include <memory>

#include "host/graph/dominance.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/staged.hpp"
#include "host/runtime/sums.hpp"

namespace lgrass::detail {
namespace {

// So many owners each search the edge list for their edges. More would only fill the memory bus, so
// their edges are sorted out for them first.
constexpr std::size_t kMostSearchers = 8;

Range edges_by_larger_end(const GraphData& graph, Range nodes) {
  const auto first_from = [&](std::size_t node) {
    const auto before = [node](Ends ends) { return ends.v < node; };
    return static_cast<std::size_t>(
        std::partition_point(graph.ends.begin(), graph.ends.end(), before) - graph.ends.begin());
  };
  return {first_from(nodes.begin), first_from(nodes.end)};
}

// The first node of each owner, and then the node count. Each has about as many edges at that end.
std::vector<std::size_t> share_nodes(const GraphData& graph, std::size_t owners,
                                     NodeId Ends::*end) {
  constexpr std::size_t kSamplesEach = 127;
  std::vector<NodeId> samples(owners == 1 ? 0 : kSamplesEach * owners);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = graph.ends[graph.edges() * i / samples.size()].*end;
  std::sort(samples.begin(), samples.end());
  std::vector<std::size_t> firsts{0};
  for (std::size_t owner = 1; owner < owners; ++owner)
    firsts.push_back(samples[kSamplesEach * owner]);
  firsts.push_back(graph.nodes);
  return firsts;
}

// A counting sort of the edges by the owner of their smaller end.
class EdgesByOwner {
 public:
  EdgesByOwner(const Team& team, const GraphData& graph, const std::vector<std::size_t>& firsts)
      : ids_(graph.edges()), starts_(firsts.size()) {
    const std::size_t owners = firsts.size() - 1;
    const Array<std::uint16_t> owner_of(graph.nodes);
    team.for_parts(owners, [&](std::size_t owner) {
      std::fill(owner_of.data() + firsts[owner], owner_of.data() + firsts[owner + 1], owner);
    });
    auto next = team.map_ranges(graph.edges(), [&](Range edges) {
      std::vector<std::uint32_t> counts(owners);
      for (std::size_t e = edges.begin; e < edges.end; ++e) ++counts[owner_of[graph.ends[e].u]];
      return counts;
    });
    std::uint32_t start = 0;
    for (std::size_t owner = 0; owner < owners; ++owner) {
      for (std::vector<std::uint32_t>& counts : next) start += std::exchange(counts[owner], start);
      starts_[owner + 1] = start;
    }
    team.for_parts(next.size(), [&](std::size_t part) {
      const Range edges = slice(graph.edges(), next.size(), part);
      for (auto e = static_cast<EdgeId>(edges.begin); e < edges.end; ++e)
        ids_[next[part][owner_of[graph.ends[e].u]]++] = e;
    });
  }

  /// Ascending.
  Span<const EdgeId> of(std::size_t owner) const {
    return ids_.subspan(starts_[owner], starts_[owner + 1] - starts_[owner]);
  }

 private:
  Array<EdgeId> ids_;
  std::vector<std::size_t> starts_;
};

// visit(from, to, edge) for every arc, in the order of its row. The arcs to larger nodes are
// scattered, so prepare(from) comes a while before each of those.
template <class Prepare, class Visit>
void for_arcs(const Team& team, const GraphData& graph, const Prepare& prepare,
              const Visit& visit) {
  const Ends* const ends = graph.ends.data();
  const std::size_t parts = team.parts_for(graph.edges());
  std::vector<std::size_t> firsts = share_nodes(graph, parts, &Ends::v);
  std::vector<NodeId> widths(parts);
  team.for_parts(parts, [&](std::size_t part) {
    const Range edges = edges_by_larger_end(graph, {firsts[part], firsts[part + 1]});
    NodeId width = 0;
    for (std::size_t e = edges.begin; e < edges.end; ++e) {
      const auto [u, v] = ends[e];
      visit(v, u, e);
      width = std::max(width, v - u);
    }
    widths[part] = width;
  });
  const std::size_t bandwidth = *std::max_element(widths.begin(), widths.end());
  firsts = share_nodes(graph, parts, &Ends::u);
  const auto visit_owned = [=](Span<const EdgeId> owned) {
    for (const EdgeId e : owned) prepare(ends[e].u);
    for (const EdgeId e : owned) visit(ends[e].u, ends[e].v, e);
  };
  // In a narrow band, an owner has little to search.
  if (parts > kMostSearchers && bandwidth * parts > kMostSearchers * graph.nodes) {
    const EdgesByOwner sorted(team, graph, firsts);
    return team.for_parts(parts, [&](std::size_t owner) {
      const Span<const EdgeId> owned = sorted.of(owner);
      for_blocks({0, owned.size()},
                 [&](Range block) { visit_owned(owned.subspan(block.begin, block.size())); });
    });
  }
  team.for_parts(parts, [&](std::size_t owner) {
    const Range mine{firsts[owner], firsts[owner + 1]};
    const auto is_owned = [=](std::size_t e) { return ends[e].u - mine.begin < mine.size(); };
    for_picked(edges_by_larger_end(graph, {mine.begin, mine.end + bandwidth}), is_owned,
               visit_owned);
  });
}

void build_adjacency(const Team& team, GraphData& graph) {
  graph.offsets = Array<std::uint32_t>(graph.nodes + 1);
  graph.neighbours = Array<NodeId>(2 * graph.edges());
  graph.volumes = Array<double>(graph.nodes);
  // Holds each node's degree, then its next free slot, and so in the end the next node's offset.
  std::uint32_t* const cursor = graph.offsets.data() + 1;
  const double* const weights = graph.weights.data();
  NodeId* const neighbours = graph.neighbours.data();
  double* const volumes = graph.volumes.data();

  team.fill(graph.offsets.data(), graph.offsets.size(), 0U);
  for_arcs(
      team, graph, [=](NodeId from) { __builtin_prefetch(cursor + from, 1); },
      [=](NodeId from, NodeId /*to*/, std::size_t /*edge*/) { ++cursor[from]; });
  graph.max_degree = static_cast<std::uint32_t>(
      largest_of(team, graph.nodes, [=](std::size_t node) { return 1.0 * cursor[node]; }));
  const auto arcs_of = [=](Range nodes) {
    return std::accumulate(cursor + nodes.begin, cursor + nodes.end, std::size_t{0});
  };
  team.scan_ranges(graph.nodes, arcs_of, [=](Range nodes, std::size_t start) {
    for (std::size_t node = nodes.begin; node < nodes.end; ++node) {
      start += std::exchange(cursor[node], static_cast<std::uint32_t>(start));
      volumes[node] = 0;
    }
  });
  const auto prepare = [=](NodeId from) {
    __builtin_prefetch(volumes + from, 1);
    __builtin_prefetch(neighbours + cursor[from], 1);
  };
  for_arcs(team, graph, prepare, [=](NodeId from, NodeId to, std::size_t edge) {
    neighbours[cursor[from]++] = to;
    volumes[from] += weights[edge];
  });
}

void find_weight_range(const Team& team, GraphData& graph) {
  if (graph.edges() == 0) return;
  using Extremes = std::pair<double, double>;
  const Extremes start{graph.weights[0], graph.weights[0]};
  const auto parts = team.map_ranges(graph.edges(), [&](Range range) {
    Extremes found = start;
    for (std::size_t e = range.begin; e < range.end; ++e) {
      found = {std::min(found.first, graph.weights[e]), std::max(found.second, graph.weights[e])};
    }
    return found;
  });
  graph.min_weight = graph.max_weight = start.first;
  for (const Extremes& part : parts) {
    graph.min_weight = std::min(graph.min_weight, part.first);
    graph.max_weight = std::max(graph.max_weight, part.second);
  }
}

}  // namespace

Array<double> arc_weights(const Team& team, const GraphData& graph) {
  Array<double> weights(graph.neighbours.size());
  Array<std::uint32_t> next(graph.nodes);
  team.copy(graph.offsets.data(), graph.nodes, next.data());
  double* const by_arc = weights.data();
  std::uint32_t* const cursor = next.data();
  for_arcs(
      team, graph, [=](NodeId from) { __builtin_prefetch(by_arc + cursor[from], 1); },
      [=, by_edge = graph.weights.data()](NodeId from, NodeId /*to*/, std::size_t edge) {
        by_arc[cursor[from]++] = by_edge[edge];
      });
  return weights;
}

GraphData copy_of_edges(const GraphData& graph) {
  GraphData copy;
  copy.nodes = graph.nodes;
  copy.ends.resize(graph.edges());
  copy.weights.resize(graph.edges());
  std::copy(graph.ends.begin(), graph.ends.end(), copy.ends.begin());
  std::copy(graph.weights.begin(), graph.weights.end(), copy.weights.begin());
  return copy;
}

GraphData edges_with_weights(const GraphData& graph, Span<const EdgeId> edges,
                             Span<const double> weights) {
  std::vector<double> by_edge(graph.edges());
  for (std::size_t i = 0; i < edges.size(); ++i) by_edge[edges[i]] = weights[i];
  GraphData part;
  part.nodes = graph.nodes;
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    if (by_edge[edge] == 0) continue;
    part.ends.push_back(graph.ends[edge]);
    part.weights.push_back(by_edge[edge]);
  }
  return part;
}

Graph finish_graph(const Team& team, GraphData graph) {
  require_memory(8 * graph.edges() + 12 * graph.nodes, "the graph");
  build_adjacency(team, graph);
  find_weight_range(team, graph);
  settle_reading(team, graph);
  return Graph(std::make_shared<const GraphData>(std::move(graph)));
}

}  // namespace lgrass::detail
