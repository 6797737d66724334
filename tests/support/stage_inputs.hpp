#pragma once

#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/recover/marker.hpp"
#include "host/contest/tree/effectiveness_order.hpp"
#include "support/oracle.hpp"

namespace lgrass::test {

/// The inputs of every stage, from the oracle, so that a stage can be tested alone.
struct StageInputs {
  StageInputs(const Graph& source, int threads, detail::Simd simd = detail::best_simd())
      : oracle(source, source.edge_count()),
        graph(source.data()),
        team(detail::Team::fine_grained(threads).with(simd)),
        effectiveness(team, graph, oracle.hops),
        order(team, graph, effectiveness.view()),
        forest(root_forest(team, graph, oracle.roots, oracle.tree)),
        lca(team, forest),
        scores(score_view(graph, forest)),
        in_tree(graph.edges()) {
    for (const EdgeId edge : oracle.tree) in_tree[edge] = 1;
    for (const EdgeId edge : oracle.ranked) {
      const Edge ends = oracle.edges[edge];
      candidates.push_back(scores.candidate(edge, forest.place_of[oracle.lca(ends.u, ends.v)]));
    }
  }

  detail::CoverTree cover_tree() const { return {forest, lca.view()}; }

  std::vector<std::uint8_t> covered_by_rank() const {
    const std::vector<EdgeId>& ranked = oracle.ranked;
    std::vector<std::uint8_t> covered(ranked.size());
    for (std::size_t i = 0; i < ranked.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        covered[i] |= covered[j] == 0 && oracle.covers(ranked[j], ranked[i]);
    }
    return covered;
  }

  Oracle oracle;
  const detail::GraphData& graph;
  detail::Team team;
  detail::Effectiveness effectiveness;
  detail::EffectivenessOrder order;
  detail::RootedForest forest;
  detail::LcaIndex lca;
  detail::ScoreView scores;
  std::vector<std::uint8_t> in_tree;
  /// By rank.
  std::vector<detail::Candidate> candidates;
};

template <class T>
std::vector<std::remove_const_t<T>> as_vector(const Span<T>& items) {
  return {items.begin(), items.end()};
}

}  // namespace lgrass::test
