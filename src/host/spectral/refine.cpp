// Grows the sparsifier P in rounds, and scores the edges again in each.
//
// Random currents on all of G's edges are solved in P, and an edge's gain is its energy in those
// potentials. Each round's currents also include G times the last round's potentials: a step of
// power iteration at no extra solve, which turns the probes toward the large eigenvalues that hold
// PCG back. For both kinds of current, a dense G is replaced by a thinned copy.
#include "host/spectral/rules.hpp"

#include "host/graph/graph_data.hpp"
#include "host/linear/edge_probes.hpp"
#include "host/runtime/gather.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/sort/digit_sort.hpp"
#include "host/sort/keyed_edge.hpp"
#include "host/spectral/spectrum.hpp"
#include "host/spectral/spread.hpp"
#include "host/spectral/thin/thinned_graph.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kProbes = 8;
// The remembered currents against the fresh ones, in G's energy.
constexpr double kMemory = 0.7;
// One round's balls claim at most 2 / kSpreadDivisor of the nodes.
constexpr std::size_t kSpreadDivisor = 5;
constexpr std::size_t kRankedPerChosen = 48;
constexpr std::size_t kThinnedEdgesPerNode = 64;
using Potentials = Blocks<kProbes>;

Graph for_currents(const Team& team, const Graph& graph, std::uint64_t seed) {
  std::optional<ThinnedGraph> thinned =
      thin(team, graph.data(), kThinnedEdgesPerNode * graph.node_count(), seed);
  return thinned ? thinned->graph : graph;
}

class Refiner {
 public:
  Refiner(const Team& team, const Graph& graph, std::uint64_t seed, Result& result)
      : team_(team),
        data_(graph.data()),
        laplacian_(team, for_currents(team, graph, seed), {}),
        seeds_(seed),
        recovered_(result.recovered_edges),
        kept_(team.filled<std::uint8_t>(graph.edge_count(), 0)),
        potentials_(graph.node_count()),
        currents_(graph.node_count()),
        gain_keys_(graph.edge_count()) {
    for (const EdgeId edge : result.tree_edges) kept_[edge] = 1;
    team.fill(potentials_.data(), potentials_.size(), {});
    // Gains need only a digit or two, so a rough iteration will do where a factor is too dear.
    const auto size = static_cast<double>(laplacian_.weights.size()) / 2;
    policy_ = {{1e6 + 4 * size, 1e8 + 100 * size}, {1e-2, 200, HUGE_VAL}};
  }

  std::size_t extra_edges() const { return recovered_.size(); }
  bool has_sound_gains() const { return has_sound_gains_; }
  /// The whole graph's Laplacian, or null if the currents come from a thinned copy.
  const Laplacian* whole() const {
    return laplacian_.weights.size() == 2 * data_.edges() ? &laplacian_ : nullptr;
  }

  void grow_to(std::size_t extra_edges) {
    if (extra_edges == recovered_.size()) return;
    const Array<Edge> edges = kept_edges();
    const Probes<kProbes> probes(seeds_.next());
    std::optional<Factor> factor;
    std::optional<Laplacian> sparsifier;
    // Factoring takes one thread, and the others prepare the currents meanwhile.
    const std::size_t slices = team_.tasks_for(data_.nodes);
    team_.for_tasks(2 + slices, [&](std::size_t task, std::size_t /*worker*/) {
      if (task == 0)
        factor.emplace(Team::alone(), data_.nodes, edges, std::vector<double>(), policy_);
      if (task == 1) sparsifier.emplace(data_.nodes, edges, std::vector<double>());
      if (task >= 2) set_currents(probes, slice(data_.nodes, slices, task - 2));
    });
    if (!factor->is_direct()) policy_.limit = {};  // The fill only grows.
    has_sound_gains_ &= factor->solve(team_, currents_.data());
    std::swap(potentials_, currents_);
    weigh_memory();
    add(*sparsifier, best_by_gain(kRankedPerChosen * (extra_edges - recovered_.size())),
        extra_edges);
  }

  Spectrum spectrum(const Laplacian& whole, const Components& components, double enough) {
    const Factor factor(team_, data_.nodes, kept_edges(), {}, FactorPolicy::exact(data_.edges()));
    return estimate_spectrum(team_, whole, components, factor, seeds_.next(), enough);
  }

 private:
  // In edge order, which has the graph's own locality.
  Array<Edge> kept_edges() const {
    const Array<EdgeId> ids =
        indices_where(team_, kept_.size(), [&](std::size_t edge) { return kept_[edge] != 0; });
    Array<Edge> edges(ids.size());
    team_.for_each(ids.size(), [&](std::size_t i) {
      edges[i] = {data_.ends[ids[i]].u, data_.ends[ids[i]].v, data_.weights[ids[i]]};
    });
    return edges;
  }

  void set_currents(const Probes<kProbes>& probes, Range nodes) {
    for (std::size_t node = nodes.begin; node < nodes.end; ++node) {
      currents_[node] = probes.current_into(laplacian_, node) +
                        memory_ * laplacian_.row_times(node, potentials_.data());
    }
  }

  // Also leaves each edge's gain, which is the same product summed the other way.
  void weigh_memory() {
    const Block<kProbes> energy = sum_of(team_, data_.edges(), [&](std::size_t edge) {
      const Block<kProbes> own =
          energy_along(data_.ends[edge], data_.weights[edge], potentials_.data());
      const double gain = total(own);
      // Weights near the ends of a double's range can make a gain NaN, which counts as infinite.
      gain_keys_[edge] = descending_key(gain < HUGE_VAL ? gain : HUGE_VAL);
      return own;
    });
    for (std::size_t k = 0; k < kProbes; ++k) {
      const double scale = kMemory * std::sqrt(static_cast<double>(data_.nodes) / energy[k]);
      memory_[k] = std::isfinite(scale) ? scale : 0;
    }
  }

  // About `wanted` of the edges that are not kept, and at least 1 / kRankedPerChosen of that.
  Array<KeyedEdge> best_by_gain(std::size_t wanted) {
    constexpr std::size_t kSamples = 4096;
    std::vector<std::uint64_t> samples(kSamples);
    for (std::uint64_t& key : samples) {
      const std::size_t edge = seeds_.below(data_.edges());
      key = kept_[edge] != 0 ? ~std::uint64_t{0} : gain_keys_[edge];
    }
    std::sort(samples.begin(), samples.end());
    for (std::size_t passed = 16 + kSamples * wanted / data_.edges();; passed *= 2) {
      const std::uint64_t threshold = passed < kSamples ? samples[passed] : ~std::uint64_t{0};
      Array<KeyedEdge> items =
          gather<KeyedEdge>(team_, data_.edges(), [&](Range range, KeyedEdge* out) {
            for (std::size_t edge = range.begin; edge < range.end; ++edge) {
              *out = {gain_keys_[edge], static_cast<EdgeId>(edge), 0};
              out += (gain_keys_[edge] <= threshold ? 1 : 0) & (1 - kept_[edge]);
            }
            return out;
          });
      if (items.size() < wanted / kRankedPerChosen) continue;
      digit_sort<KeyedEdge>(team_, items, Array<KeyedEdge>(items.size()).data());
      return items;
    }
  }

  void add(const Laplacian& sparsifier, Span<const KeyedEdge> by_gain, std::size_t target) {
    const auto keep = [&](EdgeId edge) {
      kept_[edge] = 1;
      recovered_.push_back(edge);
    };
    Spread spread(sparsifier, data_.nodes / (kSpreadDivisor * (target - recovered_.size())));
    for (const KeyedEdge* item = by_gain.begin();
         item != by_gain.end() && recovered_.size() < target; ++item) {
      if (spread.claim(data_.ends[item->edge].u, data_.ends[item->edge].v)) keep(item->edge);
    }
    for (const KeyedEdge* item = by_gain.begin(); recovered_.size() < target; ++item) {
      if (kept_[item->edge] == 0) keep(item->edge);
    }
  }

  const Team& team_;
  const GraphData& data_;
  Laplacian laplacian_;
  Random seeds_;
  FactorPolicy policy_;
  std::vector<EdgeId>& recovered_;
  Array<std::uint8_t> kept_;
  Potentials potentials_;
  Potentials currents_;
  Block<kProbes> memory_{};
  Array<std::uint64_t> gain_keys_;
  bool has_sound_gains_ = true;
};

// The rounds shrink, since the last edges must mend what is left and have no second chance.
void spend(Refiner& refiner, std::size_t budget, std::size_t rounds) {
  for (std::size_t round = 1; round <= rounds; ++round) {
    const ProgressPart part(round - 1, 1, rounds);
    const double left = 1 - static_cast<double>(round) / static_cast<double>(rounds);
    refiner.grow_to(budget -
                    static_cast<std::size_t>(left * std::sqrt(left) * static_cast<double>(budget)));
  }
}

double reach_condition(const Team& team, Refiner& refiner, double wanted, const Graph& graph,
                       std::size_t off_tree, Result& result) {
  std::optional<Laplacian> own;
  const Laplacian& whole = refiner.whole() != nullptr
                               ? *refiner.whole()
                               : own.emplace(team, graph, Span<const double>());
  const Components components(team, whole);
  while (refiner.extra_edges() < off_tree) {
    const Spectrum spectrum = refiner.spectrum(whole, components, wanted);
    const double condition = spectrum.condition();
    if (condition <= wanted && spectrum.is_sound) return condition;
    if (condition <= wanted) {
      add_warning(result, Code::condition_unknown, kConditionCannotBeTold);
      refiner.grow_to(off_tree);
      break;
    }
    report_progress(std::sqrt(wanted / condition));
    // Steps shrink near the goal, so as not to pass it by much.
    const double growth = std::clamp(0.25 * (condition / wanted - 1), 0.04, 0.5);
    const auto base =
        static_cast<double>(refiner.extra_edges()) + 0.005 * static_cast<double>(whole.size());
    const std::size_t step = 1 + static_cast<std::size_t>(growth * base);
    refiner.grow_to(std::min(refiner.extra_edges() + step, off_tree));
  }
  return 1;
}

}  // namespace

void refine(const Team& team, const Graph& graph, const Options& options, std::size_t budget,
            std::size_t rounds, Result& result) {
  Stopwatch watch;
  require_memory(72 * graph.edge_count() + 300 * graph.node_count(), "the refined rule");
  const std::size_t off_tree = graph.edge_count() - result.tree_edges.size();
  Refiner refiner(team, graph, options.seed, result);
  if (options.condition) {
    result.condition = reach_condition(team, refiner, *options.condition, graph, off_tree, result);
  } else {
    spend(refiner, budget, budget == off_tree ? 1 : rounds);
  }
  if (!refiner.has_sound_gains() && refiner.extra_edges() < off_tree)
    add_warning(
        result, Code::weak_sparsifier,
        "a solve that scores the edges did not converge, so better ones may have been left out");
  result.time_ms.mark = watch.lap();
}

}  // namespace lgrass::detail
