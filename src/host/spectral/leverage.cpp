#include "host/spectral/leverage.hpp"

#include "device/offload.hpp"
#include "host/linear/edge_probes.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

class HostProbeSums final : public ProbeSums {
 public:
  HostProbeSums(const Team& team, const GraphData& graph, const Laplacian& laplacian,
                const IterativeSolver& solver)
      : team_(team),
        graph_(graph),
        laplacian_(laplacian),
        solver_(solver),
        sums_(team.filled(graph.edges(), 0.0)),
        currents_(graph.nodes),
        potentials_(graph.nodes) {}

  bool add_batch(std::uint64_t seed) override {
    const Probes<kMostLanes> signs(seed);
    team_.for_each(graph_.nodes, [&](std::size_t node) {
      potentials_[node] = currents_[node] = signs.current_into(laplacian_, node);
    });
    const bool has_converged = solver_.solve(team_, potentials_.data());
    team_.for_each(graph_.edges(), [&](std::size_t edge) {
      const NodeId later = graph_.ends[std::min(edge + 16, graph_.edges() - 1)].u;
      __builtin_prefetch(potentials_.data() + later);
      __builtin_prefetch(currents_.data() + later);
      __builtin_prefetch(graph_.volumes.data() + later);
      const LocalEdge local = local_edge(edge);
      if (local.is_nearly_bridge()) return;
      const auto [u, v] = graph_.ends[edge];
      const Lanes local_drop =
          local.drop_from_u() * currents_[u] - local.drop_from_v() * currents_[v];
      const Lanes rest =
          std::sqrt(graph_.weights[edge]) * (potentials_[u] - potentials_[v] - local_drop);
      sums_[edge] += total(rest * rest);
    });
    return has_converged;
  }

  Array<double> leverages(std::size_t probes) override {
    team_.for_each(graph_.edges(), [&](std::size_t edge) {
      sums_[edge] = local_edge(edge).leverage(sums_[edge] / static_cast<double>(probes));
    });
    return std::move(sums_);
  }

 private:
  LocalEdge local_edge(std::size_t edge) const {
    const auto [u, v] = graph_.ends[edge];
    return {graph_.weights[edge], graph_.volumes[u], graph_.volumes[v]};
  }

  const Team& team_;
  const GraphData& graph_;
  const Laplacian& laplacian_;
  const IterativeSolver& solver_;
  Array<double> sums_;
  Blocks<kMostLanes> currents_;
  Blocks<kMostLanes> potentials_;
};

}  // namespace

Leverages estimate_leverages(const Team& team, const GraphData& graph, const Laplacian& laplacian,
                             const IterativeSolver& solver, std::size_t probes,
                             std::uint64_t seed) {
  return or_on_host(team.offload(), [&] {
    std::unique_ptr<ProbeSums> sums = solver.probes_on_device(team, graph);
    if (!sums) sums = std::make_unique<HostProbeSums>(team, graph, laplacian, solver);
    Leverages result;
    Random seeds(seed);
    const std::size_t batches = divide_up(probes, kMostLanes);
    for (std::size_t batch = 0; batch < batches; ++batch) {
      const ProgressPart part(batch, 1, batches);
      result.is_sound &= sums->add_batch(seeds.next());
    }
    result.values = sums->leverages(batches * kMostLanes);
    return result;
  });
}

}  // namespace lgrass::detail
