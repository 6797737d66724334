#include "host/spectral/sample/weighing.hpp"

#include "host/linear/edge_probes.hpp"
#include "host/runtime/hooks.hpp"
#include "host/spectral/sample/degrees.hpp"

namespace lgrass::detail {
namespace {

using Potentials = Blocks<kMostLanes>;

// The remembered currents against the fresh ones, in energy.
constexpr double kRememberedEnergy = 2;
// The power of the ratio of the energies, in the first round.
constexpr double kFirstStep = 0.08;

// The first few do the most, and later ones mend a rare weak spot. Small graphs can afford those.
int rounds_for(std::size_t edges) {
  return static_cast<int>(
      std::clamp<std::size_t>(3'600'000 / std::max<std::size_t>(edges, 1), 3, 10));
}

void prefetch_later_row(const Laplacian& matrix, std::size_t node, const Potentials& potentials) {
  constexpr std::size_t kAhead = 24;
  const std::size_t end = std::min(matrix.offsets[node + 1] + kAhead, matrix.neighbours.size());
  for (std::size_t arc = matrix.offsets[node] + kAhead; arc < end; ++arc)
    __builtin_prefetch(potentials.data() + matrix.neighbours[arc]);
}

class Weigher {
 public:
  Weigher(const Team& team, const GraphData& graph, const Sample& sample)
      : team_(team), graph_(graph), part_(graph.nodes, edges_of(graph, sample), {}) {}

  void match_degrees(int most_sweeps) {
    const Array<double> scale = degree_scales(team_, part_, graph_.volumes, most_sweeps);
    scale_arcs([&](std::size_t node, std::size_t arc) {
      return scale[node] * scale[part_.neighbours[arc]];
    });
  }

  void narrow_spectrum(const Laplacian& whole, const Components& components,
                       const IterativeSolver& solver, std::uint64_t seed) {
    Random seeds(seed);
    End high;
    End low;
    const int rounds = rounds_for(part_.weights.size() / 2);
    for (int round = 0; round < rounds; ++round) {
      report_progress(static_cast<double>(round) / rounds);
      // The same fresh currents in both, so that most of their noise cancels in the ratio.
      const Probes<kMostLanes> probes(seeds.next());
      Potentials for_high(graph_.nodes);
      Potentials for_low(graph_.nodes);
      team_.for_each(graph_.nodes, [&](std::size_t node) {
        for_high[node] = for_low[node] = probes.current_into(whole, node);
      });
      remember(high, part_, std::move(for_high));
      remember(low, whole, std::move(for_low));
      solver.solve(team_, high.potentials.data());
      IterativeSolver(team_, part_, components, kRoughly).solve(team_, low.potentials.data());
      shift_weight(high, low, kFirstStep * (1 - 0.5 * round / rounds));
      match_degrees(3);
    }
  }

  // A row has its arcs in the order of the sample's edges.
  void write_back(Sample& sample) const {
    std::vector<std::uint32_t> next(part_.offsets.begin(), part_.offsets.end());
    sample.weights.resize(sample.edges.size());
    for (std::size_t i = 0; i < sample.edges.size(); ++i) {
      const auto [u, v] = graph_.ends[sample.edges[i]];
      sample.weights[i] = part_.weights[next[u]++];
      ++next[v];
    }
  }

 private:
  /// The probes for one end of the spectrum.
  struct End {
    Potentials potentials;
    /// In P.
    Lanes energy{};
  };

  // The end's potentials become the currents that are to be solved next: fresh + memory B
  // potentials.
  void remember(End& end, const Laplacian& b, Potentials fresh) const {
    Lanes memory{};
    for (std::size_t k = 0; k < kMostLanes; ++k) {
      const double scale =
          std::sqrt(kRememberedEnergy * static_cast<double>(graph_.nodes) / end.energy[k]);
      memory[k] = std::isfinite(scale) ? scale : 0;
    }
    team_.for_each(end.potentials.size(), [&](std::size_t node) {
      prefetch_later_row(b, node, end.potentials);
      fresh[node] += memory * b.row_times(node, end.potentials.data());
    });
    end.potentials = std::move(fresh);
  }

  void shift_weight(End& high, End& low, double step) {
    const auto energies = [&](End& end) {
      Array<float> by_arc(part_.weights.size());
      end.energy = sum_of(team_, graph_.nodes, [&](std::size_t node) {
        prefetch_later_row(part_, node, end.potentials);
        Lanes sum{};
        for (std::size_t arc = part_.offsets[node]; arc < part_.offsets[node + 1]; ++arc) {
          const Lanes own = energy_along({static_cast<NodeId>(node), part_.neighbours[arc]},
                                         part_.weights[arc], end.potentials.data());
          by_arc[arc] = static_cast<float>(std::min(total(own), 1e30));
          sum += own;
        }
        return 0.5 * sum;
      });
      return by_arc;
    };
    const Array<float> at_high = energies(high);
    const Array<float> at_low = energies(low);
    const double balance = total(high.energy) / total(low.energy);
    scale_arcs([&](std::size_t /*node*/, std::size_t arc) {
      const double ratio = std::clamp(balance * at_low[arc] / at_high[arc], 1.0 / 16, 16.0);
      // About ratio to the power of step, from operations that round alike everywhere.
      const double root = std::sqrt(ratio);
      return 1 + 4 * step * (root - 1) / (root + 1);
    });
  }

  // factor(node, arc) is the same for both arcs of an edge. One that is not a number changes
  // nothing.
  template <class Factor>
  void scale_arcs(const Factor& factor) {
    team_.for_each(graph_.nodes, [&](std::size_t node) {
      for (std::size_t arc = part_.offsets[node]; arc < part_.offsets[node + 1]; ++arc) {
        const double scaled = part_.weights[arc] * factor(node, arc);
        if (std::isnormal(scaled)) part_.weights[arc] = scaled;
      }
    });
    part_.sum_volumes(team_);
  }

  const Team& team_;
  const GraphData& graph_;
  Laplacian part_;
};

}  // namespace

void improve_weights(const Team& team, const GraphData& graph, const Laplacian& whole,
                     const Components& components, const IterativeSolver& solver,
                     std::uint64_t seed, Sample& sample) {
  Weigher weigher(team, graph, sample);
  // The rule's peak of memory comes before they are written back.
  sample.weights = std::vector<double>();
  weigher.match_degrees(5);
  weigher.narrow_spectrum(whole, components, solver, seed);
  weigher.match_degrees(20);
  PagePool::current()->release();
  weigher.write_back(sample);
}

}  // namespace lgrass::detail
