#include "host/spectral/thin/estimate.hpp"

#include "host/linear/edge_probes.hpp"
#include "host/runtime/hooks.hpp"
#include "host/spectral/sample/weighing.hpp"

namespace lgrass::detail {
namespace {

// The far part is overstated until it sums to this share of the nodes, within these factors.
constexpr double kFarShare = 0.6;
constexpr double kLeastOverstatement = 3;
constexpr double kMostOverstatement = 10;
// An edge with the first leverage carries a cut nearly alone, and one with the second is one of
// few.
constexpr double kAlone = 0.35;
constexpr double kOneOfFew = 0.05;
constexpr double kDoubt = 4;
constexpr int kMostSolves = 4;

bool solve_probes(const Team& team, Span<const Edge> edges, std::uint64_t seed,
                  Estimate& estimate) {
  const std::size_t nodes = estimate.volumes.size();
  const Laplacian sample(nodes, edges, {});
  const Components components(team, sample);
  const Probes<Estimate::kProbes> probes(seed);
  const auto solved = team.filled(nodes, Block<Estimate::kProbes>{});
  // Signs by the two ends would add up the currents of parallel edges, of which a sample may be
  // full.
  for (std::size_t i = 0; i < edges.size(); ++i) {
    poll_hooks_at(i);
    const Block<Estimate::kProbes> current = std::sqrt(edges[i].weight) * probes.signs_at(i);
    solved[edges[i].u] += current;
    solved[edges[i].v] -= current;
  }
  const bool is_sound =
      IterativeSolver(team, sample, components, kRoughly).solve(team, solved.data());

  const double scale = std::sqrt(1.0 / Estimate::kProbes);
  const std::size_t isolated = nodes - estimate.nodes_with_edges();
  estimate.components = Array<NodeId>(components.count() - isolated > 1 ? nodes : 0);
  estimate.potentials = Blocks<Estimate::kProbes>(nodes);
  const auto average = [&](std::size_t node) {
    if (!estimate.components.empty())
      estimate.components[node] = static_cast<NodeId>(components.of(node));
    const double volume = sample.volumes[node];
    estimate.potentials[node] =
        volume > 0 ? scale * (solved[node] - 1 / volume * sample.row_times(node, solved.data()))
                   : Block<Estimate::kProbes>{};
  };
  team.for_each(nodes, average, Team::kGrain / 16);
  return is_sound;
}

}  // namespace

Estimate estimate_by(Span<const double> volumes) {
  Estimate estimate{Array<double>(volumes.size()), {}, {}};
  std::copy(volumes.begin(), volumes.end(), estimate.volumes.begin());
  return estimate;
}

// A lucky edge with a tiny chance makes a light cut look heavy, and the cut's other edges would
// then be passed over. So an edge that carries a cut nearly alone counts only for its own weight,
// and one of few for a part of what it was drawn with.
Probed probe_sample(const Team& team, Span<const Edge> sample, Span<const double> chances,
                    std::uint64_t seed, Estimate& estimate) {
  if (estimate.volumes.empty()) return {};
  const auto drawn_weight = [&](std::size_t i) {
    const auto [u, v, weight] = sample[i];
    return std::min({weight / chances[i], estimate.volumes[u], estimate.volumes[v]});
  };
  const Array<Edge> edges(sample.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    edges[i] = {sample[i].u, sample[i].v, drawn_weight(i)};
  });
  const auto far_leverage = [&](const Edge& edge) {
    const double value = edge.weight * estimate.far_part(edge.u, edge.v);
    return value < 1 ? value : 1;
  };
  const auto take_back = [&](std::size_t i) -> std::size_t {
    const double own = sample[i].weight;
    const double leverage = far_leverage(edges[i]);
    if (edges[i].weight <= 2 * own || leverage < kOneOfFew) return 0;
    const double trusted = leverage < kAlone ? std::max(own, drawn_weight(i) / kDoubt) : own;
    return std::exchange(edges[i].weight, trusted) > trusted ? 1 : 0;
  };
  bool is_sound = solve_probes(team, edges, seed, estimate);
  for (int solves = 1; solves < kMostSolves && sum_of(team, edges.size(), take_back) > 0; ++solves)
    is_sound = solve_probes(team, edges, seed, estimate);

  const double far_sum =
      sum_of(team, edges.size(), [&](std::size_t i) { return far_leverage(edges[i]); });
  const auto nodes = static_cast<double>(estimate.nodes_with_edges());
  const double factor =
      far_sum > 0 ? std::clamp(kFarShare * nodes / far_sum, kLeastOverstatement, kMostOverstatement)
                  : 1;
  team.for_each(estimate.potentials.size(), [&, scale = std::sqrt(factor)](std::size_t node) {
    estimate.potentials[node] = scale * estimate.potentials[node];
  });
  return {is_sound, nodes + factor * std::min(far_sum, nodes)};
}

}  // namespace lgrass::detail
