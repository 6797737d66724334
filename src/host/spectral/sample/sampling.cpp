#include "host/spectral/sample/sampling.hpp"

#include "host/linear/block.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/digit_sort.hpp"
#include "host/spectral/sample/light_cuts.hpp"

namespace lgrass::detail {
namespace {

// A leverage may underflow, and its edge must still have a place in the order.
constexpr double kLeastLeverage = 1e-200;

class Chances {
 public:
  // Their sum is concave in the scale, so Newton's method comes from below and ends.
  Chances(const Team& team, Span<const double> leverages, std::size_t count)
      : leverages_(leverages) {
    constexpr int kMostSteps = 200;
    for (int step = 0; step < kMostSteps; ++step) {
      const auto [sure, others] =
          sum_of(team, leverages.size(), [&](std::size_t edge) {
            return of(edge) < 1 ? Block<2>{{0, leverage(edge)}} : Block<2>{{1, 0}};
          }).lane;
      const double missing = static_cast<double>(count) - sure - scale_ * others;
      if (missing < 0.5 || others == 0) break;
      scale_ += missing / others;
    }
  }

  double unbounded(std::size_t edge) const { return scale_ * leverage(edge); }
  double of(std::size_t edge) const { return std::min(unbounded(edge), 1.0); }

 private:
  double leverage(std::size_t edge) const { return std::max(leverages_[edge], kLeastLeverage); }

  Span<const double> leverages_;
  double scale_ = 0;
};

struct Drawn {
  std::uint64_t key;
  EdgeId edge;
};

// The sure edges, and then the others by an exponential draw over their chance.
Array<EdgeId> drawn_order(const Team& team, const Chances& chances, std::size_t edges,
                          std::uint64_t seed) {
  const Random random(seed);
  Array<Drawn> order(edges);
  team.for_each(edges, [&](std::size_t edge) {
    const double uniform = (static_cast<double>(random.at(edge) >> 11) + 1) * 0x1p-53;
    const double place = chances.of(edge) < 1 ? 1 + std::abs(std::log(uniform)) / chances.of(edge)
                                              : 1 / chances.unbounded(edge);
    order[edge] = {~descending_key(place), static_cast<EdgeId>(edge)};
  });
  digit_sort<Drawn>(team, order, Array<Drawn>(edges).data());
  Array<EdgeId> ids(edges);
  team.for_each(edges, [&](std::size_t i) { ids[i] = order[i].edge; });
  return ids;
}

class Sampler {
 public:
  Sampler(const Team& team, const GraphData& graph, const Chances& chances, std::size_t count,
          Span<const EdgeId> order)
      : graph_(graph), chances_(chances), count_(count), room_(graph.nodes) {
    waiting_ = Array<Waiting>(order.size());
    team.for_each(order.size(), [&](std::size_t i) {
      const EdgeId edge = order[i];
      waiting_[i] = {graph.ends[edge].u, graph.ends[edge].v, edge};
    });
    for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
      room_[graph.ends[edge].u] += chances.of(edge);
      room_[graph.ends[edge].v] += chances.of(edge);
    }
    kept_.reserve(count);
  }

  std::vector<EdgeId> run() {
    DisjointSets joined(graph_.nodes);
    take_where([&](const Waiting& edge) { return joined.unite(edge.u, edge.v); });
    bool is_sure = true;
    take_where([&](const Waiting& edge) { return is_sure = is_sure && chances_.of(edge.id) == 1; });
    // A node that is far from its share chooses first, if need be among neighbours that have
    // theirs.
    for (const double least_room : {0.5, -0.5, -1.5}) {
      take_where([&](const Waiting& edge) {
        const auto [least, most] = std::minmax(room_[edge.u], room_[edge.v]);
        return most > 1.5 && least > least_room;
      });
    }
    for (double slack = -0.5; kept_.size() < count_; slack += std::max(0.25, slack / 2)) {
      take_where(
          [&](const Waiting& edge) { return std::min(room_[edge.u], room_[edge.v]) > -slack; });
    }
    return std::move(kept_);
  }

 private:
  struct Waiting {
    NodeId u;
    NodeId v;
    EdgeId id;
  };

  template <class Wanted>
  void take_where(const Wanted& wanted) {
    std::size_t left = 0;
    for (std::size_t i = 0; i < waiting_.size() && kept_.size() < count_; ++i) {
      poll_hooks_at(i);
      const Waiting edge = waiting_[i];
      if (wanted(edge)) {
        kept_.push_back(edge.id);
        room_[edge.u] -= 1;
        room_[edge.v] -= 1;
      } else {
        waiting_[left++] = edge;
      }
    }
    waiting_.resize(left);
  }

  const GraphData& graph_;
  const Chances& chances_;
  std::size_t count_;
  /// By node: its share, less the edges that it has.
  std::vector<double> room_;
  Array<Waiting> waiting_;
  std::vector<EdgeId> kept_;
};

}  // namespace

std::vector<Edge> edges_of(const GraphData& graph, const Sample& sample) {
  std::vector<Edge> edges(sample.edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [u, v] = graph.ends[sample.edges[i]];
    edges[i] = {u, v, sample.weights[i]};
  }
  return edges;
}

Sample sample_edges(const Team& team, const GraphData& graph, Span<const double> leverages,
                    std::size_t count, std::uint64_t seed) {
  const Chances chances(team, leverages, count);
  const Array<EdgeId> order = drawn_order(team, chances, graph.edges(), seed);
  const std::vector<EdgeId> kept = Sampler(team, graph, chances, count, order).run();
  Sample sample{with_every_cut_crossed(team, graph, leverages, order, kept),
                std::vector<double>(count)};
  team.for_each(count, [&](std::size_t i) {
    const EdgeId edge = sample.edges[i];
    const auto [u, v] = graph.ends[edge];
    sample.weights[i] =
        std::min({graph.weights[edge] / chances.of(edge), graph.volumes[u], graph.volumes[v]});
  });
  return sample;
}

}  // namespace lgrass::detail
