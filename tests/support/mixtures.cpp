#include "support/mixtures.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/runtime/random.hpp"

namespace lgrass::test {
namespace {

enum class Body { chain, band, ladder, grid, cube, comb, binary_tree, random };
constexpr std::array kBodyNames{"chain", "band", "ladder", "grid",
                                "cube",  "comb", "tree",   "random"};

enum class Spread { uniform, equal, few, wide, ramp };
constexpr std::array kSpreadNames{"uniform", "equal", "few", "wide", "ramp"};

struct Weights {
  Spread spread;
  int exponent;

  std::string name() const {
    return std::string(kSpreadNames[static_cast<std::size_t>(spread)]) + " 1e" +
           std::to_string(exponent);
  }
};

class Mixer {
 public:
  Mixer(std::uint64_t seed, std::size_t nodes) : plan_(seed), noise_(~seed), wanted_(nodes) {}

  Case mix() {
    const std::size_t bodies = 1 + plan_.below(2);
    for (std::size_t i = 0; i < bodies; ++i) add_body(wanted_ / bodies);
    const std::size_t body_nodes = nodes_;
    for (std::size_t hubs = plan_.below(4); hubs > 0; --hubs) add_hub(body_nodes);
    if (plan_.below(3) == 0) move_root(body_nodes);
    return {name_, graph_of(nodes_, std::move(edges_))};
  }

 private:
  Weights choose_weights(int least_exponent, int exponents) {
    const auto spread = static_cast<Spread>(plan_.below(kSpreadNames.size()));
    return {spread,
            least_exponent + static_cast<int>(plan_.below(static_cast<std::size_t>(exponents)))};
  }

  void add(std::size_t a, std::size_t b, Weights weights) {
    const double uniform = static_cast<double>(1 + noise_.below(1'000'000)) / 1e6;
    const std::array by_spread{
        uniform, 1.0, std::ceil(4 * uniform), std::pow(10.0, 8 * uniform - 4),
        1 + static_cast<double>(std::min(a, b)) / static_cast<double>(wanted_)};
    const double weight = by_spread[static_cast<std::size_t>(weights.spread)];
    edges_.push_back({static_cast<NodeId>(a), static_cast<NodeId>(b),
                      weight * std::pow(10.0, weights.exponent)});
  }

  /// Earlier nodes of the body. Any that is not before i is left out.
  std::vector<std::size_t> neighbours_of(Body body, std::size_t i, std::size_t count) {
    const auto lattice = [i](std::size_t side, unsigned dimensions) {
      std::vector<std::size_t> before;
      for (std::size_t step = 1; dimensions-- > 0; step *= side) {
        if (dimensions == 0 || i / step % side > 0) before.push_back(i - step);
      }
      return before;
    };
    const auto size = static_cast<double>(count);
    switch (body) {
      case Body::chain: return {i - 1};
      case Body::band: return {i - 1, i - 2 - noise_.below(4), i - 6 - noise_.below(12)};
      case Body::ladder: return lattice(2, 2);
      case Body::grid: return lattice(static_cast<std::size_t>(std::sqrt(size)), 2);
      case Body::cube: return lattice(static_cast<std::size_t>(std::cbrt(size)) + 1, 3);
      case Body::comb: return {i % 32 == 0 ? i - 32 : i - 1, i % 32 == 31 ? i - 32 : i};
      case Body::binary_tree: return {(i - 1) / 2, 2 * i > count ? i - 1 : i};
      default: return {noise_.below(i), noise_.below(i), noise_.below(i)};
    }
  }

  // A second body hangs on the first by one edge, or by a rung at every node.
  void add_body(std::size_t count) {
    const auto body = static_cast<Body>(plan_.below(kBodyNames.size()));
    const Weights weights = choose_weights(-1, 3);
    const std::size_t first = std::exchange(nodes_, nodes_ + count);
    for (std::size_t i = 1; i < count; ++i) {
      for (const std::size_t before : neighbours_of(body, i, count)) {
        if (before < i) add(first + before, first + i, weights);
      }
    }
    name_ += std::string(first > 0 ? "; " : "") + kBodyNames[static_cast<std::size_t>(body)] + " " +
             weights.name();
    if (first == 0) return;
    if (plan_.below(2) == 0) return add(first - 1, first, weights);
    const Weights rungs = choose_weights(-3, 4);
    for (std::size_t i = 0; i < count; ++i) add(i, first + i, rungs);
    name_ += ", rungs " + rungs.name();
  }

  // A stalk of heavy edges from the last node so far decides where the tree has the hub.
  void add_hub(std::size_t body_nodes) {
    const std::size_t stalk = plan_.below(4);
    const std::size_t stride = plan_.below(2) == 0 ? 1 : 2 + plan_.below(30);
    const Weights weights = choose_weights(-4, 5);
    for (std::size_t i = 0; i < stalk; ++i) add(nodes_ - 1 + i, nodes_ + i, {Spread::equal, 6});
    nodes_ += std::max<std::size_t>(stalk, 1);
    for (std::size_t node = 0; node < body_nodes; node += stride) add(node, nodes_ - 1, weights);
    name_ += "; hub " + weights.name() + " to 1/" + std::to_string(stride) + ", stalk " +
             std::to_string(stalk);
  }

  void move_root(std::size_t body_nodes) {
    add(body_nodes / 3, nodes_++, {Spread::equal, 15});
    name_ += "; root moved";
  }

  detail::Random plan_;
  detail::Random noise_;
  std::size_t wanted_;
  std::size_t nodes_ = 0;
  std::vector<Edge> edges_;
  std::string name_;
};

}  // namespace

Case make_mixture(std::uint64_t seed, std::size_t nodes) { return Mixer(seed, nodes).mix(); }

}  // namespace lgrass::test
