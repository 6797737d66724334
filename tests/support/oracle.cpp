#include "support/oracle.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lgrass::test {
namespace {

using Incidence = std::vector<std::vector<EdgeId>>;
constexpr NodeId kNone = ~NodeId{0};

Incidence incidence(std::size_t nodes, const std::vector<Edge>& edges,
                    const std::vector<EdgeId>& ids) {
  Incidence incident(nodes);
  for (const EdgeId id : ids) {
    incident[edges[id].u].push_back(id);
    incident[edges[id].v].push_back(id);
  }
  return incident;
}

// visit(from, to, edge) says whether `to` is new.
template <class Visit>
void spread(NodeId start, const std::vector<Edge>& edges, const Incidence& incident,
            const Visit& visit) {
  std::vector<NodeId> queue{start};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const EdgeId id : incident[queue[i]]) {
      const NodeId other = edges[id].u + edges[id].v - queue[i];
      if (visit(queue[i], other, edges[id])) queue.push_back(other);
    }
  }
}

void sort_descending(std::vector<EdgeId>& ids, const std::vector<double>& values) {
  std::stable_sort(ids.begin(), ids.end(),
                   [&](EdgeId a, EdgeId b) { return values[a] > values[b]; });
}

}  // namespace

Oracle::Oracle(const Graph& graph, std::optional<std::size_t> budget) {
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    edges.push_back(graph.edge(id));
    by_effectiveness.push_back(id);
  }
  const Incidence incident = incidence(graph.node_count(), edges, by_effectiveness);
  search(incident);
  for (const Edge& edge : edges) {
    const auto degree =
        static_cast<double>(std::max(incident[edge.u].size(), incident[edge.v].size()));
    effectiveness.push_back(edge.weight * std::log(degree) / (hops[edge.u] + hops[edge.v]));
  }
  sort_descending(by_effectiveness, effectiveness);
  span();
  root();
  for (const Edge& edge : edges) {
    score.push_back(edge.weight * (resistance[edge.u] + resistance[edge.v] -
                                   2 * resistance[lca(edge.u, edge.v)]));
  }
  sort_descending(ranked, score);
  recover(budget);
}

void Oracle::search(const Incidence& incident) {
  std::vector<double> volume(incident.size());
  for (std::size_t node = 0; node < incident.size(); ++node) {
    for (const EdgeId id : incident[node]) volume[node] += edges[id].weight;
  }
  std::vector<NodeId> by_volume(incident.size());
  std::iota(by_volume.begin(), by_volume.end(), 0);
  sort_descending(by_volume, volume);
  root_of.assign(incident.size(), kNone);
  hops.assign(incident.size(), 0);
  for (const NodeId start : by_volume) {
    if (root_of[start] != kNone) continue;
    roots.push_back(root_of[start] = start);
    spread(start, edges, incident, [&](NodeId from, NodeId to, const Edge& /*edge*/) {
      if (root_of[to] != kNone) return false;
      root_of[to] = start;
      hops[to] = hops[from] + 1;
      return true;
    });
  }
}

void Oracle::span() {
  std::vector<NodeId> colour(hops.size());
  std::iota(colour.begin(), colour.end(), 0);
  for (const EdgeId id : by_effectiveness) {
    const NodeId a = colour[edges[id].u];
    const NodeId b = colour[edges[id].v];
    (a != b ? tree : ranked).push_back(id);
    if (a != b) std::replace(colour.begin(), colour.end(), a, b);
  }
}

void Oracle::root() {
  const Incidence incident = incidence(hops.size(), edges, tree);
  parent = root_of;
  depth.assign(hops.size(), 0);
  resistance.assign(hops.size(), 0);
  for (const NodeId start : roots) {
    spread(start, edges, incident, [&](NodeId from, NodeId to, const Edge& edge) {
      if (to == parent[from]) return false;
      parent[to] = from;
      depth[to] = depth[from] + 1;
      resistance[to] = resistance[from] + 1.0 / edge.weight;
      return true;
    });
  }
}

void Oracle::recover(std::optional<std::size_t> budget) {
  const std::size_t limit = budget.value_or(std::max<std::size_t>(ranked.size() / 25, 2));
  std::vector<EdgeId> skipped;
  for (std::size_t i = 0; i < ranked.size() && recovered.size() < limit; ++i) {
    const bool covered = std::any_of(recovered.begin(), recovered.end(),
                                     [&](EdgeId earlier) { return covers(earlier, ranked[i]); });
    (covered ? skipped : recovered).push_back(ranked[i]);
  }
  for (std::size_t i = 0; budget && i < skipped.size() && recovered.size() < limit; ++i) {
    recovered.push_back(skipped[i]);
  }
}

NodeId Oracle::lca(NodeId a, NodeId b) const {
  while (a != b) {
    if (depth[a] < depth[b]) std::swap(a, b);
    a = parent[a];
  }
  return a;
}

std::size_t Oracle::distance(NodeId a, NodeId b) const {
  return root_of[a] != root_of[b] ? kNone : depth[a] + depth[b] - 2 * depth[lca(a, b)];
}

std::size_t Oracle::beta(EdgeId edge) const {
  const auto [u, v, weight] = edges[edge];
  return std::max<std::size_t>(std::min(depth[u], depth[v]) - depth[lca(u, v)], 1);
}

bool Oracle::is_crossing(EdgeId edge) const {
  const auto [u, v, weight] = edges[edge];
  return lca(u, v) != u && lca(u, v) != v;
}

bool Oracle::covers(EdgeId coverer, EdgeId edge) const {
  const Edge& a = edges[coverer];
  const Edge& b = edges[edge];
  const std::size_t radius = beta(coverer);
  return (distance(a.u, b.u) <= radius && distance(a.v, b.v) <= radius) ||
         (distance(a.u, b.v) <= radius && distance(a.v, b.u) <= radius);
}

std::vector<EdgeId> Oracle::kept() const {
  std::vector<EdgeId> all = tree;
  all.insert(all.end(), recovered.begin(), recovered.end());
  return all;
}

}  // namespace lgrass::test
