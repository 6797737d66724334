#include "host/contest/rank/overflow.hpp"

#include <cmath>

#include "host/contest/rank/ranked_edges.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

constexpr double kSafeMagnitude = 1e100;

[[noreturn]] void blame(const GraphData& graph, std::size_t edge, const char* consequence) {
  throw EdgeError(graph.ends[edge].u, graph.ends[edge].v,
                  "has weight " + number_text(graph.weights[edge]) + ", so " + consequence +
                      "; rescale the weights");
}

// Of the tree's edges from the candidate's ends up to the root.
EdgeId lightest_above(const GraphData& graph, const RootedForest& forest,
                      Span<const std::uint8_t> in_tree, const Candidate& candidate) {
  const ScoreView scores = score_view(graph, forest);
  EdgeId lightest = candidate.edge;
  for (EdgeId edge = 0; edge < graph.edges(); ++edge) {
    const Place child = scores.candidate(edge, kTop).v;
    const auto holds = [&](Place place) {
      return child <= place && place < forest.nodes[child].end;
    };
    if (in_tree[edge] != 0 && (holds(candidate.u) || holds(candidate.v)) &&
        (lightest == candidate.edge || graph.weights[edge] < graph.weights[lightest])) {
      lightest = edge;
    }
  }
  return lightest;
}

}  // namespace

bool may_overflow(const GraphData& graph) {
  return graph.edges() > 0 &&
         (graph.max_weight > kSafeMagnitude || graph.min_weight < 1 / kSafeMagnitude);
}

void check_effectiveness(const Team& team, const GraphData& graph, Span<const std::uint32_t> hops) {
  const Effectiveness effectiveness(team, graph, hops);
  for (std::size_t edge = 0; edge < graph.edges(); ++edge) {
    if (!std::isfinite(effectiveness.view().value(edge))) {
      blame(graph, edge, "large that its effectiveness overflows");
    }
  }
}

void check_scores(const GraphData& graph, const RootedForest& forest, const LcaView& lca,
                  Span<const std::uint8_t> in_tree) {
  const ScoreView scores = score_view(graph, forest);
  for (EdgeId edge = 0; edge < graph.edges(); ++edge) {
    if (in_tree[edge] != 0) continue;
    const Candidate candidate = scores.candidate(edge, scores.keyed(edge, lca).lca);
    if (std::isfinite(scores.value(candidate))) continue;
    const EdgeId lightest = lightest_above(graph, forest, in_tree, candidate);
    if (graph.weights[edge] * graph.weights[lightest] >= 1) {
      blame(graph, edge, "large that its score overflows");
    }
    blame(graph, lightest, "small that the score of an edge near it overflows");
  }
}

}  // namespace lgrass::detail
