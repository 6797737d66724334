#include "host/spectral/leverage.hpp"

#include "host/linear/edge_probes.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// An edge in the graph whose other nodes are all shorted together. Its drop there is the projection
// of the true drop on the currents into its own two nodes, so the rest is uncorrelated with it.
class LocalEdge {
 public:
  LocalEdge(const GraphData& graph, std::size_t edge)
      : weight_(graph.weights[edge]),
        volume_u_(graph.volumes[graph.ends[edge].u]),
        volume_v_(graph.volumes[graph.ends[edge].v]),
        others_at_u_(share_of_others(volume_u_)),
        others_at_v_(share_of_others(volume_v_)),
        determinant_(others_at_u_ + others_at_v_ + others_at_u_ * others_at_v_) {}

  /// The rest is then too small to matter, and mostly rounding.
  bool is_nearly_bridge() const { return std::min(others_at_u_, others_at_v_) < 1e-9; }
  double leverage() const { return (others_at_u_ + others_at_v_) / determinant_; }

  // It does not divide by the weight, which in the tail of a kernel may have no finite inverse.
  Lanes drop(const Lanes& into_u, const Lanes& into_v) const {
    const double share = others_at_u_ * others_at_v_ / determinant_;
    return share / (volume_u_ - weight_) * into_u - share / (volume_v_ - weight_) * into_v;
  }

 private:
  double share_of_others(double volume) const { return std::min(volume / weight_ - 1, 1e150); }

  double weight_;
  double volume_u_;
  double volume_v_;
  double others_at_u_;
  double others_at_v_;
  double determinant_;
};

}  // namespace

Leverages estimate_leverages(const Team& team, const GraphData& graph, const Laplacian& laplacian,
                             const IterativeSolver& solver, std::size_t probes,
                             std::uint64_t seed) {
  Leverages result{Array<double>(graph.edges())};
  Array<double>& sums = result.values;
  team.fill(sums.data(), sums.size(), 0.0);
  Blocks<kMostLanes> currents(graph.nodes);
  Blocks<kMostLanes> potentials(graph.nodes);
  Random seeds(seed);
  const std::size_t batches = divide_up(probes, kMostLanes);
  for (std::size_t batch = 0; batch < batches; ++batch) {
    const ProgressPart part(batch, 1, batches);
    const Probes<kMostLanes> signs(seeds.next());
    team.for_each(graph.nodes, [&](std::size_t node) {
      potentials[node] = currents[node] = signs.current_into(laplacian, node);
    });
    result.is_sound &= solver.solve(team, potentials.data());
    team.for_each(graph.edges(), [&](std::size_t edge) {
      const NodeId later = graph.ends[std::min(edge + 16, graph.edges() - 1)].u;
      __builtin_prefetch(potentials.data() + later);
      __builtin_prefetch(currents.data() + later);
      __builtin_prefetch(graph.volumes.data() + later);
      const LocalEdge local(graph, edge);
      if (local.is_nearly_bridge()) return;
      const auto [u, v] = graph.ends[edge];
      const Lanes rest = std::sqrt(graph.weights[edge]) *
                         (potentials[u] - potentials[v] - local.drop(currents[u], currents[v]));
      sums[edge] += total(rest * rest);
    });
  }
  team.for_each(graph.edges(), [&](std::size_t edge) {
    const LocalEdge local(graph, edge);
    const double mean = sums[edge] / static_cast<double>(batches * kMostLanes);
    const double leverage = local.is_nearly_bridge() ? 1 : local.leverage() + mean;
    sums[edge] = leverage < 1 ? leverage : 1;
  });
  return result;
}

}  // namespace lgrass::detail
