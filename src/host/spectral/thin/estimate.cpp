#include "host/spectral/thin/estimate.hpp"

#include "host/linear/edge_probes.hpp"
#include "host/spectral/sample/weighing.hpp"

namespace lgrass::detail {
namespace {

constexpr double kOverstatement = 10;
// An edge with this overstated leverage is one of a handful that carry a cut.
constexpr double kLonely = kOverstatement / 8;
constexpr int kMostSolves = 4;

bool solve_probes(const Team& team, Span<const Edge> edges, std::uint64_t seed,
                  Estimate& estimate) {
  const std::size_t nodes = estimate.volumes.size();
  const Laplacian sample(nodes, edges, {});
  const Components components(team, sample);
  const Probes<Estimate::kProbes> probes(seed);
  const Blocks<Estimate::kProbes> solved(nodes);
  team.for_each(
      nodes, [&](std::size_t node) { solved[node] = probes.current_into(sample, node); },
      Team::kGrain / 16);
  const bool is_sound =
      IterativeSolver(team, sample, components, kRoughly).solve(team, solved.data());

  const double scale = std::sqrt(kOverstatement / Estimate::kProbes);
  estimate.components.resize(nodes);
  estimate.potentials = Blocks<Estimate::kProbes>(nodes);
  const auto average = [&](std::size_t node) {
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

// A lucky edge with a tiny chance makes a light cut look heavy, and the cut's other edges would
// then be passed over. So an edge that carries a cut nearly alone counts only for its own weight.
bool probe_sample(const Team& team, Span<const Edge> sample, Span<const double> chances,
                  std::uint64_t seed, Estimate& estimate) {
  const Array<Edge> edges(sample.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    const auto [u, v, weight] = sample[i];
    edges[i] = {u, v, std::min({weight / chances[i], estimate.volumes[u], estimate.volumes[v]})};
  });
  for (int solves = 1;; ++solves) {
    const bool is_sound = solve_probes(team, edges, seed, estimate);
    if (solves == kMostSolves) return is_sound;
    const std::size_t lonely = sum_of(team, edges.size(), [&](std::size_t i) -> std::size_t {
      Edge& edge = edges[i];
      if (edge.weight <= 2 * sample[i].weight ||
          edge.weight * estimate.far_part(edge.u, edge.v) < kLonely)
        return 0;
      edge.weight = sample[i].weight;
      return 1;
    });
    if (getenv("DBG"))
      fprintf(stderr, "  solve %zu edges, lonely %zu sound %d\n", edges.size(), lonely,
              is_sound);  // TUNE
    if (lonely == 0) return is_sound;
  }
}

}  // namespace lgrass::detail
