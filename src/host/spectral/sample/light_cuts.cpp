// Kruskal's method over octaves of resistance, in which the kept edges are an octave ahead.
#include "host/spectral/sample/light_cuts.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/hooks.hpp"
#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

// As many as a double has exponents.
constexpr std::size_t kOctaves = 2048;

// Edges by octave, each in the order given.
class ByOctave {
 public:
  ByOctave(Span<const std::uint16_t> octave_of, Span<const EdgeId> edges, std::size_t end_octave)
      : starts_(kOctaves + 2) {
    for (const EdgeId edge : edges)
      starts_[octave_of[edge] + 2] += octave_of[edge] < end_octave ? 1 : 0;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    edges_ = Array<EdgeId>(starts_.back());
    for (std::size_t i = 0; i < edges.size() && !edges_.empty(); ++i) {
      poll_hooks_at(i);
      const std::size_t octave = octave_of[edges[i]];
      if (octave < end_octave) edges_[starts_[octave + 1]++] = edges[i];
    }
  }

  Span<const EdgeId> operator[](std::size_t octave) const {
    return {edges_.data() + starts_[octave], starts_[octave + 1] - starts_[octave]};
  }

 private:
  std::vector<std::size_t> starts_;
  Array<EdgeId> edges_;
};

class Forest {
 public:
  explicit Forest(const GraphData& graph) : graph_(graph), sets_(graph.nodes) {}

  void offer(Span<const EdgeId> offered) {
    for (std::size_t i = 0; i < offered.size(); ++i) {
      poll_hooks_at(i + 1);
      if (sets_.unite(graph_.ends[offered[i]].u, graph_.ends[offered[i]].v))
        edges.push_back(offered[i]);
    }
  }

  std::vector<EdgeId> edges;

 private:
  const GraphData& graph_;
  DisjointSets sets_;
};

}  // namespace

std::vector<EdgeId> with_every_cut_crossed(const Team& team, const GraphData& graph,
                                           Span<const double> leverages, Span<const EdgeId> drawn,
                                           const std::vector<EdgeId>& kept) {
  Array<std::uint16_t> octave_of(graph.edges());
  team.for_each(graph.edges(), [&](std::size_t edge) {
    constexpr int kFractionBits = 52;
    const double resistance = std::abs(leverages[edge] / graph.weights[edge]);
    octave_of[edge] = static_cast<std::uint16_t>(~descending_key(resistance) >> kFractionBits);
  });
  const ByOctave own(octave_of, kept, kOctaves);
  // Once the kept edges alone span the graph, no other edge is needed.
  std::size_t last_octave = 0;
  Forest of_kept(graph);
  for (std::size_t octave = 0; octave < kOctaves; ++octave) {
    const std::size_t before = of_kept.edges.size();
    of_kept.offer(own[octave]);
    if (of_kept.edges.size() > before) last_octave = octave;
  }
  const ByOctave all(octave_of, drawn, std::max<std::size_t>(last_octave, 1) - 1);
  Forest forest(graph);
  for (std::size_t octave = 0; octave <= last_octave; ++octave) {
    forest.offer(own[octave]);
    if (octave > 0) forest.offer(all[octave - 1]);
  }

  std::vector<EdgeId> result = std::move(forest.edges);
  std::vector<bool> is_in_forest(graph.edges());
  for (const EdgeId edge : result) is_in_forest[edge] = true;
  result.reserve(kept.size());
  for (std::size_t i = 0; result.size() < kept.size(); ++i) {
    if (!is_in_forest[kept[i]]) result.push_back(kept[i]);
  }
  return result;
}

}  // namespace lgrass::detail
