// Adjacency and volumes from the edge list. Edge order meets each node's neighbours in ascending
// order, which is also the order that its volume must be summed in. A thread owns a range of nodes,
// so the sums need no atomics and come out the same on any number of threads.
#include "host/graph/graph_data.hpp"

#include <algorithm>
#include <memory>

#include "host/graph/dominance.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/staged.hpp"

namespace lgrass::detail {
namespace {

// Every owner reads most of the edge list, so more of them would only fill the memory bus.
constexpr std::size_t kMostOwners = 8;

std::size_t first_edge_with_larger_end(const GraphData& graph, std::size_t node) {
  const auto before = [node](Ends ends) { return ends.v < node; };
  return static_cast<std::size_t>(
      std::partition_point(graph.ends.begin(), graph.ends.end(), before) - graph.ends.begin());
}

template <class Visit>
void for_edges_by_larger_end(const GraphData& graph, Range nodes, const Visit& visit) {
  const std::size_t end = first_edge_with_larger_end(graph, nodes.end);
  for (std::size_t e = first_edge_with_larger_end(graph, nodes.begin); e < end; ++e) visit(e);
}

template <class Visit>
void for_edges_by_smaller_end(const GraphData& graph, Range nodes, const Visit& visit) {
  const auto is_owned = [nodes, ends = graph.ends.data()](std::size_t e) {
    return ends[e].u - nodes.begin < nodes.size();
  };
  for_picked({first_edge_with_larger_end(graph, nodes.begin), graph.edges()}, is_owned, visit);
}

void build_adjacency(const Team& team, GraphData& graph) {
  graph.offsets = Array<std::uint32_t>(graph.nodes + 1);
  graph.neighbours = Array<NodeId>(2 * graph.edges());
  graph.volumes = Array<double>(graph.nodes);
  // Holds each node's degree, then its next free slot, and so in the end the next node's offset.
  std::uint32_t* const cursor = graph.offsets.data() + 1;
  const Ends* const ends = graph.ends.data();
  const double* const weights = graph.weights.data();
  NodeId* const neighbours = graph.neighbours.data();
  double* const volumes = graph.volumes.data();
  graph.offsets[0] = 0;

  const std::size_t owners = std::min(team.parts_for(graph.edges()), kMostOwners);
  std::vector<std::uint32_t> starts(owners + 1);
  std::vector<std::uint32_t> max_degrees(owners);
  team.for_parts(owners, [&](std::size_t owner) {
    const Range mine = slice(graph.nodes, owners, owner);
    std::fill_n(cursor + mine.begin, mine.size(), 0);
    for_edges_by_larger_end(graph, mine, [=](std::size_t e) { ++cursor[ends[e].v]; });
    for_edges_by_smaller_end(graph, mine, [=](Span<const EdgeId> edges) {
      for (const EdgeId e : edges) __builtin_prefetch(cursor + ends[e].u, 1);
      for (const EdgeId e : edges) ++cursor[ends[e].u];
    });
    starts[owner + 1] = std::accumulate(cursor + mine.begin, cursor + mine.end, 0U);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  team.for_parts(owners, [&](std::size_t owner) {
    const Range mine = slice(graph.nodes, owners, owner);
    std::uint32_t start = starts[owner];
    std::uint32_t max_degree = 0;
    for (std::size_t node = mine.begin; node < mine.end; ++node) {
      max_degree = std::max(max_degree, cursor[node]);
      start += std::exchange(cursor[node], start);
      volumes[node] = 0;
    }
    max_degrees[owner] = max_degree;
    const auto link = [=](NodeId from, NodeId to, double weight) {
      neighbours[cursor[from]++] = to;
      volumes[from] += weight;
    };
    for_edges_by_larger_end(graph, mine,
                            [=](std::size_t e) { link(ends[e].v, ends[e].u, weights[e]); });
    for_edges_by_smaller_end(graph, mine, [=](Span<const EdgeId> edges) {
      for (const EdgeId e : edges) {
        __builtin_prefetch(volumes + ends[e].u, 1);
        __builtin_prefetch(neighbours + cursor[ends[e].u], 1);
      }
      for (const EdgeId e : edges) link(ends[e].u, ends[e].v, weights[e]);
    });
  });
  graph.max_degree = *std::max_element(max_degrees.begin(), max_degrees.end());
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
  const std::size_t owners = std::min(team.parts_for(graph.edges()), kMostOwners);
  team.for_parts(owners, [&](std::size_t owner) {
    const Range mine = slice(graph.nodes, owners, owner);
    std::copy_n(graph.offsets.data() + mine.begin, mine.size(), next.data() + mine.begin);
    for_edges_by_larger_end(
        graph, mine, [&](std::size_t e) { weights[next[graph.ends[e].v]++] = graph.weights[e]; });
    for_edges_by_smaller_end(graph, mine, [&](Span<const EdgeId> edges) {
      for (const EdgeId e : edges) weights[next[graph.ends[e].u]++] = graph.weights[e];
    });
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
