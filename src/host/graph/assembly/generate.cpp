#include "lgrass/generate.hpp"

#include <cmath>

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass {
namespace detail {
namespace {

constexpr std::size_t kBandWidth = 17;

struct Pair {
  std::uint64_t key;
};
using Pairs = Array<Pair>;

void add(Pairs& pairs, std::size_t a, std::size_t b) {
  pairs.push_back({Entry::key_of(static_cast<NodeId>(a), static_cast<NodeId>(b))});
}

void sort_distinct(const Team& team, Pairs& pairs, std::size_t already_sorted = 0) {
  Pairs spare(pairs.size() - already_sorted);
  digit_sort(team, Span<Pair>(pairs).subspan(already_sorted), spare.data());
  std::inplace_merge(pairs.begin(), pairs.begin() + already_sorted, pairs.end(),
                     [](Pair a, Pair b) { return a.key < b.key; });
  const Pair* end =
      std::unique(pairs.begin(), pairs.end(), [](Pair a, Pair b) { return a.key == b.key; });
  pairs.resize(static_cast<std::size_t>(end - pairs.begin()));
}

std::size_t pairs_within(std::size_t nodes, std::size_t width) {
  width = std::min(width, nodes - 1);
  return width * nodes - width * (width + 1) / 2;
}

// A tree, and a uniform choice among the other pairs at most `width` apart.
template <class Parent>
Pairs sample_pairs(std::size_t nodes, std::size_t edges, std::size_t width, Random& random,
                   const Parent& parent_of) {
  Pairs pairs;
  std::size_t wanted = edges - (nodes - 1);
  std::size_t left = pairs_within(nodes, width) - (nodes - 1);
  for (std::size_t v = 1; v < nodes; ++v) {
    const std::size_t parent = parent_of(v);
    for (std::size_t u = v - std::min(v, width); u < v; ++u) {
      if (u != parent && random.below(left--) >= wanted) continue;
      wanted -= u != parent ? 1 : 0;
      add(pairs, u, v);
    }
  }
  return pairs;
}

Pairs random_pairs(const Team& team, std::size_t nodes, std::size_t edges, Random& random) {
  const auto parent_of = [&](std::size_t v) { return random.below(v); };
  // Drawing and dropping repeats would take ever more rounds as the graph fills up.
  if (4 * edges > pairs_within(nodes, nodes)) {
    return sample_pairs(nodes, edges, nodes, random, parent_of);
  }
  Pairs pairs;
  for (std::size_t v = 1; v < nodes; ++v) add(pairs, parent_of(v), v);
  while (pairs.size() < edges) {
    const std::size_t sorted = pairs.size();
    while (pairs.size() < edges) {
      const std::size_t a = random.below(nodes);
      const std::size_t b = random.below(nodes);
      if (a != b) add(pairs, a, b);
    }
    sort_distinct(team, pairs, sorted);
  }
  return pairs;
}

Pairs powerlaw_pairs(const Team& team, std::size_t nodes, std::size_t edges, Random& random) {
  Pairs pairs;
  std::vector<NodeId> last_chosen_by(nodes);
  for (std::size_t v = 1; v < nodes; ++v) {
    const std::size_t known = pairs.size();
    const std::size_t quota = std::min(v, divide_up(edges - known, nodes - v));
    for (std::size_t i = 0; i < quota; ++i) {
      // An end of a uniform edge is a node chosen by degree.
      const Entry edge{known > 0 ? pairs[random.below(known)].key : 0, 0};
      std::size_t u = random.below(2) == 0 ? edge.u() : edge.v();
      while (last_chosen_by[u] == v) u = random.below(v);
      last_chosen_by[u] = static_cast<NodeId>(v);
      add(pairs, u, v);
    }
  }
  sort_distinct(team, pairs);
  return pairs;
}

Pairs lattice_pairs(std::size_t& nodes, unsigned dimensions) {
  const auto side = static_cast<std::size_t>(
      std::llround(std::pow(static_cast<double>(nodes), 1.0 / dimensions)));
  const std::size_t layer = dimensions == 2 ? side : side * side;
  nodes = layer * side;
  Pairs pairs;
  for (std::size_t v = 1; v < nodes; ++v) {
    for (std::size_t step = layer; step > 0; step /= side) {
      if (v / step % side > 0) add(pairs, v - step, v);
    }
  }
  return pairs;
}

Pairs grounded_pairs(std::size_t& nodes) {
  Pairs pairs = lattice_pairs(nodes, 2);
  for (std::size_t u = 0; u < nodes; ++u) add(pairs, u, nodes);
  ++nodes;
  return pairs;
}

// The pairs (u, v) for which u is below `first_half`, and v is not below `second_half`.
Pairs all_pairs(std::size_t nodes, std::size_t first_half, std::size_t second_half) {
  Pairs pairs;
  for (std::size_t v = second_half; v < nodes; ++v) {
    for (std::size_t u = 0; u < std::min(v, first_half); ++u) add(pairs, u, v);
  }
  return pairs;
}

bool has_own_weights(Family family) { return family == Family::kernel || family == Family::nested; }

std::size_t edges_for(const GenerateOptions& options) {
  const std::size_t nodes = options.nodes;
  if (nodes < 1 || nodes > kMaxNodes / 2) {
    throw OptionError(mention(OptionId::nodes) + " must be from 1 to " +
                      std::to_string(kMaxNodes / 2));
  }
  if (has_own_weights(options.family) && options.weights != Weights::uniform)
    throw OptionError("this family has weights of its own, and takes no " +
                      mention(OptionId::weights));
  if (options.family >= Family::grid) {
    if (options.edges != 0)
      throw OptionError("this family has a fixed number of edges, and takes no " +
                        mention(OptionId::edges));
    if (options.family <= Family::grounded) return 3 * nodes;
    const std::size_t edges = options.family == Family::bipartite ? nodes / 2 * (nodes - nodes / 2)
                                                                  : pairs_within(nodes, nodes);
    if (edges > kMaxEdges)
      throw OptionError("so many " + mention(OptionId::nodes) + " would give more than " +
                        std::to_string(kMaxEdges) + " edges");
    return edges;
  }
  const bool band = options.family == Family::band;
  const std::size_t most = std::min(pairs_within(nodes, band ? kBandWidth : nodes), kMaxEdges);
  if (options.edges == 0) return std::min(most, (band ? 4 : 8) * nodes);
  if (options.edges < nodes - 1 || options.edges > most) {
    throw OptionError("with " + std::to_string(nodes) + " nodes, " + mention(OptionId::edges) +
                      " must be from " + std::to_string(nodes - 1) + " to " + std::to_string(most));
  }
  return options.edges;
}

double weight_from(std::uint64_t bits, Weights kind) {
  const double uniform = static_cast<double>(1 + bits % 1'000'000) / 1e6;
  if (kind == Weights::wide) return std::pow(10.0, 12 * uniform - 6);
  return kind == Weights::unit ? 1 : uniform;
}

// Draws a point or a cluster for each node, and weighs each edge by those of its ends.
void weigh_by_nodes(const Team& team, Family family, Random& random, GraphData& graph) {
  constexpr std::size_t kCentres = 10;
  constexpr double kWidth = 1.3;
  using Point = std::array<double, 3>;
  // A sum of three uniform numbers is about normal, with unit variance.
  const auto near = [&](Point centre, double spread) {
    for (double& coordinate : centre) {
      for (int term = 0; term < 3; ++term)
        coordinate += spread * (2 * weight_from(random.next(), Weights::uniform) - 1);
    }
    return centre;
  };
  std::array<Point, kCentres> centres{};
  for (Point& centre : centres) centre = near({}, 2);
  std::vector<Point> points(graph.nodes);
  for (Point& point : points) point = near(centres[random.below(kCentres)], 1);
  team.for_each(graph.edges(), [&](std::size_t e) {
    const auto [u, v] = graph.ends[e];
    if (family == Family::nested) {
      const std::uint64_t apart =
          (random.at(graph.edges() + u) ^ random.at(graph.edges() + v)) % 64;
      graph.weights[e] = (0.5 + graph.weights[e]) * std::pow(0.01, highest_bit(2 * apart + 1));
      return;
    }
    double square = 0;
    for (std::size_t k = 0; k < 3; ++k)
      square += (points[u][k] - points[v][k]) * (points[u][k] - points[v][k]);
    graph.weights[e] = std::exp(-square / kWidth);
  });
}

Graph generate_graph(const GenerateOptions& options) {
  const std::size_t edges = edges_for(options);
  require_memory(32 * edges + 16 * options.nodes, "the graph");
  const Team team = Team::for_work(options.threads, edges);
  Random random(options.seed);
  GraphData graph;
  graph.nodes = options.nodes;
  Pairs pairs;
  switch (options.family) {
    case Family::random: pairs = random_pairs(team, graph.nodes, edges, random); break;
    case Family::powerlaw: pairs = powerlaw_pairs(team, graph.nodes, edges, random); break;
    case Family::band:
      pairs =
          sample_pairs(graph.nodes, edges, kBandWidth, random, [](std::size_t v) { return v - 1; });
      break;
    case Family::grid: pairs = lattice_pairs(graph.nodes, 2); break;
    case Family::cube: pairs = lattice_pairs(graph.nodes, 3); break;
    case Family::grounded: pairs = grounded_pairs(graph.nodes); break;
    case Family::kernel:
    case Family::nested: pairs = all_pairs(graph.nodes, graph.nodes, 0); break;
    case Family::bipartite: pairs = all_pairs(graph.nodes, graph.nodes / 2, graph.nodes / 2); break;
  }
  graph.ends = Array<Ends>(pairs.size());
  graph.weights = Array<double>(pairs.size());
  team.for_each(pairs.size(), [&](std::size_t e) {
    const Entry entry{pairs[e].key, weight_from(random.at(e), options.weights)};
    graph.ends[e] = {entry.u(), entry.v()};
    const bool is_to_ground = options.family == Family::grounded && entry.v() + 1 == graph.nodes;
    graph.weights[e] = is_to_ground ? (0.5 + entry.weight) / 100 : entry.weight;
  });
  if (has_own_weights(options.family)) weigh_by_nodes(team, options.family, random, graph);
  graph.summary.entries = pairs.size();
  pairs = {};
  return finish_graph(team, std::move(graph));
}

}  // namespace
}  // namespace detail

Graph generate(const GenerateOptions& options) {
  return detail::report_exhaustion("generating the graph",
                                   [&] { return detail::generate_graph(options); });
}

}  // namespace lgrass
