#include <array>
#include <cmath>
#include <functional>

#include "host/runtime/portable.hpp"
#include "host/runtime/random.hpp"
#include "support/mixtures.hpp"

namespace lgrass::test {
namespace {

using detail::Random;

struct Weighing {
  std::string name;
  /// Of the pair u < v, with a draw from (0, 1]. 0 is no edge.
  std::function<double(NodeId u, NodeId v, double draw)> weight;
};

double draw_from(std::uint64_t bits) { return static_cast<double>(1 + bits % 1'000'000) / 1e6; }

Weighing kernel(Random& plan, std::size_t nodes) {
  const std::size_t dimensions = std::size_t{1} << plan.below(5);
  const std::size_t clusters = 1 + plan.below(12);
  const std::size_t narrowing = std::size_t{1} << 2 * plan.below(4);
  const Random noise(plan.next());
  std::vector<double> points(nodes * dimensions);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t cluster = Random::mix(i / dimensions) % clusters;
    points[i] = 2 * draw_from(noise.at(cluster * dimensions + i % dimensions)) +
                draw_from(noise.at(points.size() + i));
  }
  return {
      "kernel in " + std::to_string(dimensions) + " dimensions, " + std::to_string(clusters) +
          " clusters, width 1/" + std::to_string(narrowing),
      [=](NodeId u, NodeId v, double /*draw*/) {
        double square = 0;
        for (std::size_t k = 0; k < dimensions; ++k)
          square += std::pow(points[u * dimensions + k] - points[v * dimensions + k], 2);
        return std::exp(-square * static_cast<double>(narrowing) / static_cast<double>(dimensions));
      }};
}

Weighing nested(Random& plan) {
  const std::size_t clusters = std::size_t{2} << plan.below(8);
  const std::size_t ratio = std::array{2, 10, 100}[plan.below(3)];
  return {std::to_string(clusters) + " nested clusters, ratio " + std::to_string(ratio),
          [=](NodeId u, NodeId v, double draw) {
            const std::uint64_t apart = (Random::mix(u) ^ Random::mix(v)) % clusters;
            return (0.5 + draw) / std::pow(ratio, detail::highest_bit(2 * apart + 1));
          }};
}

Weighing bipartite(Random& plan) {
  const std::size_t stride = 2 + plan.below(3);
  const std::size_t spread = plan.below(4);
  return {"bipartite 1/" + std::to_string(stride) + ", " +
              std::array{"uniform", "equal", "few", "wide"}[spread],
          [=](NodeId u, NodeId v, double draw) {
            const std::array by_spread{draw, 1.0, std::ceil(4 * draw), std::pow(10.0, 8 * draw)};
            return (u % stride == 0) == (v % stride == 0) ? 0 : by_spread[spread];
          }};
}

// Two hubs with legs of three edges hang from the root. The balls around the feet are large, and
// hold no other foot, so many edges with large balls are recovered.
Weighing spiders() {
  return {"two spiders", [](NodeId u, NodeId v, double draw) {
            const NodeId joint = (v - 5) / 2 % 3;
            const NodeId parent = v < 3 ? 0 : v < 5 || joint > 0 ? v - 2 : 3 + (v - 5) % 2;
            if (u == parent) return v < 3 ? 1e12 : 1e6;
            return u >= 5 && joint == 2 && (u - 5) / 2 % 3 == 2 ? 1 + draw : draw / 1000;
          }};
}

}  // namespace

Case make_dense_mixture(std::uint64_t seed, std::size_t edges) {
  Random plan(seed);
  Random noise(~seed);
  const std::size_t kind = plan.below(7);
  const std::size_t sparsity =
      kind == 6 || plan.below(2) == 0 ? 1 : std::size_t{4} << 2 * plan.below(4);
  const auto nodes = static_cast<NodeId>(std::sqrt(2 * edges * sparsity));
  const Weighing weighing = kind < 3    ? kernel(plan, nodes)
                            : kind < 5  ? nested(plan)
                            : kind == 5 ? bipartite(plan)
                                        : spiders();
  std::vector<Edge> all;
  for (NodeId v = 1; v < nodes; ++v) {
    for (auto u = static_cast<NodeId>(noise.below(sparsity)); u < v;
         u += 1 + noise.below(2 * sparsity - 1)) {
      const double weight = weighing.weight(u, v, draw_from(noise.next()));
      if (weight > 0) all.push_back({u, v, weight});
    }
  }
  return {weighing.name + "; one pair in " + std::to_string(sparsity),
          graph_of(nodes, std::move(all))};
}

}  // namespace lgrass::test
