#include "host/spectral/weighing.hpp"

#include "host/spectral/probes.hpp"

namespace lgrass::detail {
namespace {

using Potentials = Blocks<kMostLanes>;

constexpr int kRounds = 8;
// The remembered currents against the fresh ones, in energy.
constexpr double kMemory = 2;
// The power of the ratio of the energies, in the first round.
constexpr double kFirstStep = 0.06;
// No degree is worth more than this factor on an edge, at one time. A tree, say, cannot have them
// all, and chasing them would let some edges vanish.
constexpr double kMostScaling = 4;

class Weigher {
 public:
  Weigher(const Team& team, const GraphData& graph, const Sample& sample)
      : team_(team),
        graph_(graph),
        kept_(finish_graph(team, edges_with_weights(graph, sample.edges, sample.weights))),
        part_(team, kept_, {}) {}

  // Sinkhorn's iteration, in its symmetric form.
  void match_degrees(int most_sweeps) {
    constexpr double kCloseEnough = 1e-4;
    Array<double> scale(graph_.nodes);
    Array<double> next(graph_.nodes);
    team_.fill(scale.data(), scale.size(), 1.0);
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      const double change = largest_of(team_, scale.size(), [&](std::size_t node) {
        double pulled = 0;
        for (std::size_t arc = part_.offsets[node]; arc < part_.offsets[node + 1]; ++arc)
          pulled += part_.weights[arc] * scale[part_.neighbours[arc]];
        const double wanted =
            pulled > 0 ? std::sqrt(scale[node] * graph_.volumes[node] / pulled) : 1;
        next[node] = std::clamp(wanted, 1 / kMostScaling, kMostScaling);
        return next[node] / scale[node] - 1;
      });
      std::swap(scale, next);
      if (change < kCloseEnough) break;
    }
    scale_arcs([&](std::size_t node, NodeId other) { return scale[node] * scale[other]; });
  }

  void narrow_spectrum(const Laplacian& whole, const Components& components,
                       const IterativeSolver& solver, std::uint64_t seed) {
    Random seeds(seed);
    End high(team_, graph_.nodes);
    End low(team_, graph_.nodes);
    Potentials next(graph_.nodes);
    for (int round = 0; round < kRounds; ++round) {
      // The same fresh currents in both, so that most of their noise cancels in the ratio.
      const Probes<kMostLanes> probes(seeds.next());
      team_.for_each(graph_.nodes,
                     [&](std::size_t node) { next[node] = probes.current_into(whole, node); });
      high.turn(team_, next, part_, solver);
      low.turn(team_, next, whole, IterativeSolver(team_, part_, components, kRoughly));
      const double step = kFirstStep * (1 - 0.5 * round / kRounds);
      const double balance = total(high.energy) / total(low.energy);
      scale_arcs([&](std::size_t node, NodeId other) {
        const Ends ends{static_cast<NodeId>(node), other};
        const double ratio = balance * total(energy_along(ends, 1, low.potentials.data())) /
                             total(energy_along(ends, 1, high.potentials.data()));
        return std::isnan(ratio) ? 1 : std::pow(std::clamp(ratio, 1.0 / 16, 16.0), step);
      });
      match_degrees(3);
    }
  }

  void write_back(Sample& sample) const {
    team_.for_each(sample.edges.size(), [&](std::size_t i) {
      const auto [u, v] = graph_.ends[sample.edges[i]];
      const Span<const NodeId> around = kept_.data().around(u);
      const auto place = std::lower_bound(around.begin(), around.end(), v) - around.begin();
      sample.weights[i] = part_.weights[part_.offsets[u] + static_cast<std::size_t>(place)];
    });
  }

 private:
  /// The probes for one end of the spectrum.
  struct End {
    End(const Team& team, std::size_t nodes) : potentials(nodes) {
      team.fill(potentials.data(), nodes, {});
    }

    // potentials = pinv(A) (fresh + memory B potentials), where `solver` is for A.
    void turn(const Team& team, const Potentials& fresh, const Laplacian& b,
              const IterativeSolver& solver) {
      const std::size_t nodes = fresh.size();
      Lanes memory{};
      for (std::size_t k = 0; k < kMostLanes; ++k) {
        const double scale = std::sqrt(kMemory * static_cast<double>(nodes) / energy[k]);
        memory[k] = std::isfinite(scale) ? scale : 0;
      }
      Potentials currents(nodes);
      Potentials solved(nodes);
      team.for_each(nodes, [&](std::size_t node) {
        solved[node] = currents[node] = fresh[node] + memory * b.row_times(node, potentials.data());
      });
      potentials = {};
      solver.solve(team, solved.data());
      energy = sum_of(team, nodes, [&](std::size_t node) { return currents[node] * solved[node]; });
      potentials = std::move(solved);
    }

    Potentials potentials;
    Lanes energy{};
  };

  // factor(u, v) is symmetric.
  template <class Factor>
  void scale_arcs(const Factor& factor) {
    team_.for_each(graph_.nodes, [&](std::size_t node) {
      for (std::size_t arc = part_.offsets[node]; arc < part_.offsets[node + 1]; ++arc) {
        const double scaled = part_.weights[arc] * factor(node, part_.neighbours[arc]);
        if (std::isnormal(scaled)) part_.weights[arc] = scaled;
      }
    });
    part_.sum_volumes(team_);
  }

  const Team& team_;
  const GraphData& graph_;
  Graph kept_;
  Laplacian part_;
};

}  // namespace

void improve_weights(const Team& team, const GraphData& graph, const Laplacian& whole,
                     const Components& components, const IterativeSolver& solver,
                     std::uint64_t seed, Sample& sample) {
  Weigher weigher(team, graph, sample);
  weigher.match_degrees(5);
  weigher.narrow_spectrum(whole, components, solver, seed);
  weigher.match_degrees(50);
  weigher.write_back(sample);
}

}  // namespace lgrass::detail
