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

// An owner may have to read most of the edge list, so more of them would only fill the memory bus.
constexpr std::size_t kMostOwners = 8;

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
  const std::size_t owners = std::min(parts, kMostOwners);
  firsts = share_nodes(graph, owners, &Ends::u);
  team.for_parts(owners, [&](std::size_t owner) {
    const Range mine{firsts[owner], firsts[owner + 1]};
    const auto is_owned = [=](std::size_t e) { return ends[e].u - mine.begin < mine.size(); };
    const Range edges = edges_by_larger_end(graph, {mine.begin, mine.end + bandwidth});
    for_picked(edges, is_owned, [=](Span<const EdgeId> owned) {
      for (const EdgeId e : owned) prepare(ends[e].u);
      for (const EdgeId e : owned) visit(ends[e].u, ends[e].v, e);
    });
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
