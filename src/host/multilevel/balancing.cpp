#include "host/multilevel/balancing.hpp"

#include "host/linear/pcg.hpp"

namespace lgrass::detail {
namespace {

// A smaller one gives a slower mode, for more iterations.
constexpr double kShift = 3e-3;

LevelGraph with_rows_of(const LevelGraph& graph) {
  LevelGraph view;
  static_cast<LevelView&>(view) = graph;
  view.storage.excess = Array<double>(graph.size);
  view.given_excess = view.storage.excess.data();
  return view;
}

}  // namespace

LevelGraph shifted_for_balancing(const Team& team, const LevelGraph& graph) {
  LevelGraph shifted = with_rows_of(graph);
  team.for_each(graph.size, [&](std::size_t node) {
    shifted.storage.excess[node] = graph.given_excess[node] + kShift * graph.diagonal(node);
  });
  return shifted;
}

Array<double> slow_mode(const Team& team, const LevelGraph& graph, const Approximation& shifted) {
  constexpr double kEnergy = 1e-10;
  constexpr std::size_t kMostIterations = 300;
  // CG finds 1 - s, whose side is A 1.
  Array<double> mode(graph.size);
  team.copy(graph.given_excess, graph.size, mode.data());
  const std::array sides{SideView{mode.data()}};
  const std::unique_ptr<KrylovSpace> space = shifted.space(team, 1);
  ConjugateGradients pcg(*space, sides);
  while (pcg.steps() < kMostIterations && pcg.step(HUGE_VAL, kEnergy)) {
  }
  space->finish(sides);
  const auto entry = [&](std::size_t node) { return 1 - mode[node]; };
  const double largest = largest_of(team, mode.size(), entry);
  const double width = largest_of(team, mode.size(), [&](std::size_t node) {
    return entry(node) > 0 ? largest / entry(node) : HUGE_VAL;
  });
  if (pcg.is_broken(0) || width > 1e6) return {};
  team.for_each(mode.size(), [&](std::size_t node) { mode[node] = entry(node) / largest; });
  return mode;
}

LevelGraph balanced(const Team& team, const LevelGraph& graph, Span<const double> mode) {
  LevelGraph result = with_rows_of(graph);
  LevelGraph::Storage& own = result.storage;
  own.weights = Array<double>(graph.arcs);
  own.volumes = Array<double>(graph.size);
  result.weights = own.weights.data();
  result.volumes = own.volumes.data();
  team.for_each(graph.size, [&](std::size_t node) {
    double volume = 0;
    double row_times_mode = graph.given_excess[node] * mode[node];
    for (std::size_t arc = graph.begins[node]; arc < graph.ends[node]; ++arc) {
      const double far = mode[graph.neighbours[arc]];
      volume += own.weights[arc] = graph.weights[arc] * (mode[node] * far);
      row_times_mode += graph.weights[arc] * (mode[node] - far);
    }
    own.volumes[node] = volume;
    own.excess[node] = mode[node] * row_times_mode;
  });
  return result;
}

}  // namespace lgrass::detail
