#include "support/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/runtime/random.hpp"

namespace lgrass::test {
namespace {

using detail::Random;

class Builder {
 public:
  Builder(std::size_t nodes, Weighting weighting, std::uint64_t seed)
      : weighting_(weighting), random_(seed), names_(nodes) {
    std::iota(names_.begin(), names_.end(), 0);
    // Half of the graphs get shuffled names, which changes how ties fall.
    for (std::size_t i = nodes; seed % 2 == 1 && i > 1; --i)
      std::swap(names_[i - 1], names_[below(i)]);
  }

  std::size_t below(std::size_t bound) { return random_.below(bound); }

  void add(std::size_t a, std::size_t b, double scale = 1) {
    if (a == b || std::max(a, b) >= names_.size()) return;
    const auto [u, v] = std::minmax(names_[a], names_[b]);
    edges_.push_back({u, v, scale * weight()});
  }

  void add_random(std::size_t first, std::size_t count, std::size_t edges) {
    for (std::size_t i = 1; i < count; ++i) add(first + below(i), first + i);
    for (std::size_t i = 0; count > 0 && i < edges; ++i) {
      const std::size_t a = below(count);
      add(first + a, first + below(count));
    }
  }

  Graph finish() { return graph_of(names_.size(), std::move(edges_)); }

 private:
  double weight() {
    const double uniform = static_cast<double>(1 + below(1U << 30)) / (1U << 30);
    if (weighting_ == Weighting::few) return std::ceil(3 * uniform);
    if (weighting_ == Weighting::twenty_orders) return std::pow(10.0, 20 * uniform - 10);
    return weighting_ == Weighting::unit ? 1 : uniform;
  }

  Weighting weighting_;
  Random random_;
  std::vector<NodeId> names_;
  std::vector<Edge> edges_;
};

// A heavy pair of edges makes node 0 the root, however many neighbours a hub has.
void add_node(Builder& graph, Shape shape, std::size_t i, std::size_t nodes) {
  const auto heavy = 100.0 * static_cast<double>(nodes);
  const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(nodes)));
  switch (shape) {
    case Shape::path_with_chords:
      graph.add(i, i + 2 + graph.below(3), 0.25);
      graph.add(i, i + 2 + graph.below(8), 0.25);
      [[fallthrough]];
    case Shape::path: return graph.add(i - 1, i);
    case Shape::star: graph.add(0, i); return graph.add(i, 1 + graph.below(nodes));
    case Shape::two_hubs:
      if (i < 5) return graph.add(i < 3 ? 0 : i - 1, i, i < 3 ? 3 * heavy : heavy);
      graph.add(4, i, 16);
      return graph.add(1, i);
    case Shape::fan:
      if (i < 3) return graph.add(0, i, heavy * heavy);
      graph.add(i - 1, i, heavy);
      return graph.add(1, i, 1e-3);
    case Shape::caterpillar:
      graph.add(i % 3 == 0 ? i - 3 : i - i % 3, i, 8);
      return graph.add(i, i + 1 + graph.below(12));
    case Shape::clique:
      for (std::size_t j = 0; j < i; ++j) graph.add(j, i);
      return;
    case Shape::grid:
      if (i % side != 0) graph.add(i - 1, i);
      if (i >= side) graph.add(i - side, i);
      return;
    default:
      for (std::size_t j = i - i % 3; j < i; ++j) graph.add(j, i);
  }
}

}  // namespace

Graph graph_of(std::size_t nodes, std::vector<Edge> edges) {
  const auto ends = [](const Edge& edge) { return std::pair(edge.v, edge.u); };
  std::stable_sort(edges.begin(), edges.end(), [&](auto& a, auto& b) { return ends(a) < ends(b); });
  edges.erase(
      std::unique(edges.begin(), edges.end(), [&](auto& a, auto& b) { return ends(a) == ends(b); }),
      edges.end());
  return Graph::from_edges(nodes, edges);
}

Graph make_shape(Shape shape, std::size_t nodes, Weighting weighting, std::uint64_t seed) {
  const auto root = static_cast<std::size_t>(std::sqrt(static_cast<double>(nodes)));
  if (shape == Shape::clique) nodes = 3 * root;
  if (shape == Shape::dense) nodes = nodes / 3 + 2;
  Builder graph(nodes, weighting, seed);
  if (shape == Shape::random || shape == Shape::dense) {
    graph.add_random(0, nodes, (shape == Shape::dense ? 12 : 2) * nodes);
  } else if (shape == Shape::islands) {
    for (std::size_t first = 0; first < nodes;) {
      const std::size_t count = graph.below(3) == 0 ? 1 : 1 + graph.below(nodes / 3 + 1);
      graph.add_random(first, count, 2 * count);
      first += count;
    }
  } else {
    for (std::size_t i = 1; i < nodes; ++i) add_node(graph, shape, i, nodes);
  }
  return graph.finish();
}

std::vector<Case> property_cases(int rounds, std::size_t most_nodes) {
  std::vector<Case> cases{{"no node", Graph()},
                          {"one node", Graph::from_edges(1, std::vector<Edge>())},
                          {"no edge", Graph::from_edges(5, std::vector<Edge>())},
                          {"one edge", Graph::from_edges(3, {{2, 1, 0.5}})}};
  Random random(most_nodes);
  for (int i = 0; i < rounds * kShapes * kWeightings; ++i) {
    const int shape = i % kShapes;
    const int weighting = i / kShapes % kWeightings;
    const std::size_t nodes = 2 + random.below(most_nodes - 1);
    const std::uint64_t seed = random.below(1000);
    cases.push_back(
        {"shape " + std::to_string(shape) + ", " + std::to_string(nodes) + " nodes, weighting " +
             std::to_string(weighting) + ", seed " + std::to_string(seed),
         make_shape(static_cast<Shape>(shape), nodes, static_cast<Weighting>(weighting), seed)});
  }
  return cases;
}

}  // namespace lgrass::test
