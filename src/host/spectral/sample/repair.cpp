#include "host/spectral/sample/repair.hpp"

#include "host/runtime/random.hpp"
#include "host/spectral/sample/ritz.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Two condition numbers within this factor count as equal.
constexpr double kNegligible = 1.05;
// A cut is missed where the condition number is this many times the band's own.
constexpr double kMissed = 2;
// From here on, solves with the sample no longer show the high end.
constexpr double kWideSpectrum = 8;
// From this share of the edges on, the graph's own weights may be the better ones.
constexpr double kMostEdges = 0.6;
constexpr std::size_t kModesAtEachEnd = 6;
constexpr int kMostRounds = 30;
constexpr int kMostIdleRounds = 3;

struct Band {
  explicit Band(double degree) {
    // A tree has no band. Its repair aims at that of a slightly denser sample.
    constexpr double kLeastDegree = 2.5;
    const double own = std::max(degree, kLeastDegree);
    radius = 2 * std::sqrt(own - 1) / own;
    is_reachable = degree >= kLeastDegree;
  }

  double low() const { return 1 - radius; }
  double high() const { return 1 + radius; }
  double condition() const { return high() / low(); }

  double radius;
  bool is_reachable;
};

class Repairer {
 public:
  Repairer(const Team& team, const GraphData& graph, const Laplacian& whole,
           const Components& components, const IterativeSolver& solver, std::uint64_t seed,
           Sample& sample)
      : team_(team),
        graph_(graph),
        whole_(whole),
        components_(components),
        solver_(solver),
        seeds_(seed),
        sample_(sample),
        band_(2 * static_cast<double>(sample.edges.size()) / nodes_with_edges()) {}

  std::optional<std::string> run() {
    repair();
    const bool keeps_most = static_cast<double>(sample_.edges.size()) >
                            kMostEdges * static_cast<double>(graph_.edges());
    if (keeps_most || best_condition_ > kWideSpectrum) try_own_weights();
    if (!best_weights_.empty()) sample_.weights = std::move(best_weights_);
    if (std::isinf(best_condition_))
      return "the weights span too many orders for the sparsifier to be checked for missed cuts";
    if (!band_.is_reachable || best_condition_ <= kMissed * band_.condition()) return std::nullopt;
    return "the sparsifier misses a cut: its condition number is at least " +
           rounded(best_condition_) + ", where so many edges usually give " +
           rounded(band_.condition(), 2) + "; keep more edges, or try another seed";
  }

 private:
  double nodes_with_edges() const {
    return sum_of(team_, graph_.nodes,
                  [&](std::size_t node) { return graph_.degree(node) > 0 ? 1.0 : 0.0; });
  }

  // Small samples can afford to see a weak spot that is only a little outside the band.
  std::size_t steps() const {
    return std::clamp<std::size_t>(3'600'000 / sample_.edges.size(), 8, 24);
  }

  RitzPairs probe(const Laplacian& part) {
    RitzPairs pairs(team_, part, whole_);
    pairs.grow_low_end({team_, part, components_, {HUGE_VAL, 200, 1e-4}}, steps(), seeds_.next());
    if (pairs.condition() > kWideSpectrum) pairs.grow_high_end(solver_, steps() / 2, seeds_.next());
    return pairs;
  }

  void repair() {
    for (int round = 0, idle = 0; round < kMostRounds && idle < kMostIdleRounds; ++round) {
      const Laplacian part(graph_.nodes, edges_of(graph_, sample_), {});
      const RitzPairs pairs = probe(part);
      idle = kNegligible * pairs.condition() < best_condition_ ? 0 : idle + 1;
      if (pairs.condition() < best_condition_) {
        best_condition_ = pairs.condition();
        best_weights_ = sample_.weights;
      }
      if (best_condition_ <= kNegligible * band_.condition() || pairs.values().empty()) return;
      const std::vector<double>& values = pairs.values();
      for (std::size_t k = 0; k < std::min(kModesAtEachEnd, values.size()); ++k) {
        const std::size_t last = values.size() - 1 - k;
        if (values[k] < band_.low()) move_ratio(pairs.vector(k), values[k]);
        if (values[last] > band_.high()) move_ratio(pairs.vector(last), values[last]);
      }
    }
  }

  // Brings the vector's ratio halfway from the edge of the band to 1. An edge's factor is 1 + t s
  // at the low end, and 1 over that at the high end, where s is its share of the largest energy.
  void move_ratio(const Blocks<1>& x, double ratio) {
    std::vector<double>& weights = sample_.weights;
    Array<double> energies(weights.size());
    const double largest = largest_of(team_, weights.size(), [&](std::size_t i) {
      const auto [u, v] = graph_.ends[sample_.edges[i]];
      return energies[i] = weights[i] * (x[u][0] - x[v][0]) * (x[u][0] - x[v][0]);
    });
    const bool is_low = ratio < 1;
    const double wanted = std::sqrt(is_low ? band_.low() : band_.high()) / ratio;
    const auto factor = [&](double t, std::size_t i) {
      const double gain = 1 + t * energies[i] / largest;
      return is_low ? gain : 1 / gain;
    };
    // The energy is linear or convex in t, so Newton's method comes from below.
    constexpr int kNewtonSteps = 8;
    double t = 0;
    for (int step = 0; step < (is_low ? 1 : kNewtonSteps); ++step) {
      const auto [energy, slope] =
          sum_of(team_, weights.size(), [&](std::size_t i) {
            const double own = factor(t, i);
            return Block<2>{{energies[i] * own,
                             energies[i] * energies[i] / largest * (is_low ? 1 : -own * own)}};
          }).lane;
      t += (wanted - energy) / slope;
      if (!(t > 0)) return;  // The repair of another vector has mended this one too.
    }
    team_.for_each(weights.size(), [&](std::size_t i) {
      if (const double weight = weights[i] * factor(t, i); std::isnormal(weight))
        weights[i] = weight;
    });
  }

  void try_own_weights() {
    Sample own{sample_.edges, {}};
    for (const EdgeId edge : own.edges) own.weights.push_back(graph_.weights[edge]);
    const Laplacian part(graph_.nodes, edges_of(graph_, own), {});
    const RitzPairs pairs = probe(part);
    // Both are estimates from below, so a near tie goes to the weights that are known to be safe.
    if (pairs.values().empty() || pairs.condition() > kNegligible * best_condition_) return;
    const double centre = std::sqrt(pairs.values()[0]) * std::sqrt(pairs.values().back());
    for (double& weight : own.weights)
      weight = std::min(weight / centre, std::numeric_limits<double>::max());
    best_condition_ = pairs.condition();
    best_weights_ = std::move(own.weights);
  }

  const Team& team_;
  const GraphData& graph_;
  const Laplacian& whole_;
  const Components& components_;
  const IterativeSolver& solver_;
  Random seeds_;
  Sample& sample_;
  Band band_;
  double best_condition_ = HUGE_VAL;
  std::vector<double> best_weights_;
};

}  // namespace

std::optional<std::string> check_and_repair(const Team& team, const GraphData& graph,
                                            const Laplacian& whole, const Components& components,
                                            const IterativeSolver& solver, std::uint64_t seed,
                                            Sample& sample) {
  return Repairer(team, graph, whole, components, solver, seed, sample).run();
}

}  // namespace lgrass::detail
