#include "host/spectral/rules.hpp"

#include "host/contest/budget.hpp"
#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/runtime/random.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/spectral/leverage.hpp"
#include "host/spectral/sample/repair.hpp"
#include "host/spectral/sample/weighing.hpp"
#include "host/spectral/spectrum.hpp"
#include "host/spectral/thin/thinned_graph.hpp"
#include "host/spectral/thin/thinner.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kLeverageProbes = 32;

// A graph to draw from, with what every draw from it needs.
class Source {
 public:
  Source(const Team& team, const Graph& graph)
      : team_(team), graph_(graph.data()), whole_(team, graph, {}), components_(team, whole_) {}

  Sample keep(std::size_t count, const Random& seeds, bool is_last) {
    if (!solver_) {
      const ProgressPart part(0, 0.3);
      solver_.emplace(team_, whole_, components_, kRoughly);
      leverages_ =
          estimate_leverages(team_, graph_, whole_, *solver_, kLeverageProbes, seeds.at(0)).values;
    }
    Sample sample = sample_edges(team_, graph_, leverages_, count, seeds.at(1));
    if (is_last) leverages_ = {};
    {
      const ProgressPart part(0.4, 0.9);
      improve_weights(team_, graph_, whole_, components_, *solver_, seeds.at(2), sample);
    }
    if (const std::optional<std::string> missed =
            check_and_repair(team_, graph_, whole_, components_, *solver_, seeds.at(4), sample))
      sample.note = {Code::weak_sparsifier, Severity::warning, *missed};
    return sample;
  }

  Spectrum spectrum_against(const Factor& sparsifier, std::uint64_t seed, double enough) const {
    return estimate_spectrum(team_, whole_, components_, sparsifier, seed, enough);
  }

 private:
  const Team& team_;
  const GraphData& graph_;
  Laplacian whole_;
  Components components_;
  std::optional<IterativeSolver> solver_;
  Array<double> leverages_;
};

class Reweighter {
 public:
  Reweighter(const Team& team, const Graph& graph, std::uint64_t seed)
      : team_(team),
        given_(graph),
        graph_(graph.data()),
        seeds_(seed),
        tree_edges_(graph_.nodes - Parts(team, graph_.offsets, graph_.neighbours).count()) {}

  std::size_t tree_edges() const { return tree_edges_; }

  Sample keep(std::size_t count, bool is_last = true) {
    if (count == graph_.edges()) return whole_graph();
    if (least_thinned_size(graph_.nodes, count) > thinned_to_) {
      thinned_source_.reset();
      thinned_to_ = thinned_size(graph_.nodes, count);
      thinned_ = thin(team_, graph_, thinned_to_, seeds_.at(5));
      if (thinned_) thinned_source_.emplace(team_, with_room(thinned_->graph));
    }
    if (!thinned_) return whole().keep(count, seeds_, is_last);
    Sample sample = thinned_source_->keep(count, seeds_, is_last);
    for (EdgeId& edge : sample.edges) edge = thinned_->in_whole[edge];
    return sample;
  }

  /// Infinite if it cannot be told. Past `enough`, it is only a lower bound.
  double condition_of(const Sample& sample, double enough) {
    if (sample.edges.size() == graph_.edges()) return 1;
    const std::vector<Edge> edges = edges_of(graph_, sample);
    const auto size = static_cast<double>(edges.size());
    const Factor factor(team_, graph_.nodes, edges, {},
                        {{1e5 + 4 * size, 1e7 + 100 * size}, {1e-7, 2000, 1e-14}, 300});
    const Spectrum spectrum = whole().spectrum_against(factor, seeds_.at(3), enough);
    return spectrum.is_sound ? spectrum.condition() : HUGE_VAL;
  }

 private:
  static const Graph& with_room(const Graph& graph) {
    require_memory(reweighting_bytes(graph.node_count(), graph.edge_count()),
                   "the reweighted rule");
    return graph;
  }

  Source& whole() {
    if (!whole_) whole_.emplace(team_, with_room(given_));
    return *whole_;
  }

  Sample whole_graph() const {
    Sample sample;
    std::vector<EdgeId> others;
    DisjointSets joined(graph_.nodes);
    for (EdgeId edge = 0; edge < graph_.edges(); ++edge)
      (joined.unite(graph_.ends[edge].u, graph_.ends[edge].v) ? sample.edges : others)
          .push_back(edge);
    sample.edges.insert(sample.edges.end(), others.begin(), others.end());
    for (const EdgeId edge : sample.edges) sample.weights.push_back(graph_.weights[edge]);
    return sample;
  }

  const Team& team_;
  const Graph& given_;
  const GraphData& graph_;
  Random seeds_;
  std::size_t tree_edges_;
  std::optional<Source> whole_;
  std::size_t thinned_to_ = 0;
  std::optional<ThinnedGraph> thinned_;
  std::optional<Source> thinned_source_;
};

// With d edges at a node of a complete graph, the ends of the spectrum are about 2 / sqrt(d) from
// its middle. So this measure grows about as the count of edges does.
double closeness(double condition) { return std::pow((condition + 1) / (condition - 1), 2); }

// Narrows the count between one that falls short and one that reaches the goal.
Sample reach_condition(Reweighter& reweighter, const Graph& graph, double wanted, double& reached) {
  constexpr int kMostTrials = 12;
  constexpr double kCloseEnough = 0.02;
  const std::size_t tree = reweighter.tree_edges();
  std::size_t fewest = tree;
  std::size_t enough = graph.edge_count();
  std::optional<Sample> best;
  bool could_tell = true;
  reached = 1;
  double guess = 2 * static_cast<double>(tree) * closeness(wanted);
  for (int trial = 0; trial < kMostTrials && wanted > 1; ++trial) {
    const ProgressPart part(1 - std::pow(0.7, trial), 1 - std::pow(0.7, trial + 1));
    const auto open = static_cast<double>(enough - fewest);
    if (open <= kCloseEnough * static_cast<double>(enough)) break;
    // The first trials follow the guess, and later ones must also narrow the range.
    const double margin = trial < 3 ? 0 : open / 4;
    const auto count = static_cast<std::size_t>(
        std::clamp(guess, static_cast<double>(fewest) + margin,
                   static_cast<double>(enough - 1) - std::max(margin - 1, std::floor(open / 8))));
    Sample sample = reweighter.keep(count, false);
    const double condition = reweighter.condition_of(sample, 4 * wanted);
    could_tell &= std::isfinite(condition);
    guess = static_cast<double>(count) * closeness(wanted) /
            (std::isfinite(condition) ? closeness(condition) : 1);
    if (condition <= wanted) {
      enough = count;
      best = std::move(sample);
      best->note.reset();  // It has reached what was asked for.
      reached = condition;
      if (condition - 1 >= (1 - kCloseEnough) * (wanted - 1)) break;
    } else {
      fewest = count + 1;
      guess *= 1 + kCloseEnough / 2;
    }
  }
  if (best) return std::move(*best);
  Sample whole = reweighter.keep(graph.edge_count());
  if (!could_tell)
    whole.note = {Code::condition_unknown, Severity::warning, kConditionCannotBeTold};
  return whole;
}

std::size_t count_for(const Options& options, const Graph& graph, std::size_t tree_edges,
                      Result& result) {
  if (options.extra_edges || options.keep)
    return tree_edges + budget_for(options, graph.edge_count(), tree_edges, result).edges;
  const std::size_t usual = kUsualEdgesPerNode * graph.node_count();
  if (graph.edge_count() <= usual)
    add_warning(result, Code::budget,
                "the graph has at most four edges a node, so it is kept as it is");
  return std::min(usual, graph.edge_count());
}

}  // namespace

Result reweight(const Team& team, const Graph& graph, const Options& options) {
  Stopwatch watch;
  Reweighter reweighter(team, graph, options.seed);
  const std::size_t tree = reweighter.tree_edges();
  Result result;
  Sample sample = options.condition ? reach_condition(reweighter, graph, *options.condition,
                                                      result.condition.emplace())
                                    : reweighter.keep(count_for(options, graph, tree, result));
  const auto first_recovered = sample.edges.begin() + static_cast<std::ptrdiff_t>(tree);
  result.tree_edges.assign(sample.edges.begin(), first_recovered);
  result.recovered_edges.assign(first_recovered, sample.edges.end());
  result.weights = std::move(sample.weights);
  if (sample.note) add_messages(result, {*sample.note});
  result.components = graph.node_count() - tree;
  if (graph.summary().kind == InputKind::mixed_sign_matrix)
    add_warning(result, Code::substituted,
                "the new weights were chosen for the entries' magnitudes");
  result.time_ms.mark = watch.lap();
  return result;
}

}  // namespace lgrass::detail
