// Step 6: the paper's lemmas, and each marker and its parts against the definition.
#include <gtest/gtest.h>

#include "host/contest/recover/bitmap.hpp"
#include "host/contest/recover/queries/cover_index.hpp"
#include "host/contest/recover/touched_nodes.hpp"
#include "host/runtime/random.hpp"
#include "support/shapes.hpp"
#include "support/stage_inputs.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

// check(oracle, crossing edge, any off-tree edge) says whether the pair met the lemma's premise.
template <class Check>
void expect_lemma(const Check& check) {
  std::size_t met = 0;
  for (const Case& test : property_cases(2, 60)) {
    const Oracle oracle(test.graph);
    for (const EdgeId e : oracle.ranked) {
      for (const EdgeId f : oracle.ranked)
        met += e != f && oracle.is_crossing(e) && check(oracle, e, f);
    }
  }
  EXPECT_GT(met, 1000U);
}

NodeId lca_of(const Oracle& oracle, EdgeId edge) {
  return oracle.lca(oracle.edges[edge].u, oracle.edges[edge].v);
}

TEST(Lemma1, ACrossingEdgeCoversOnlyEdgesWithItsOwnLca) {
  expect_lemma([](const Oracle& oracle, EdgeId e, EdgeId f) {
    if (!oracle.covers(e, f)) return false;
    EXPECT_EQ(lca_of(oracle, e), lca_of(oracle, f));
    return true;
  });
}

TEST(Lemma2, ACrossingEdgeIsCoveredExactlyWhenBothEndsAreInEitherBall) {
  expect_lemma([](const Oracle& oracle, EdgeId e, EdgeId f) {
    if (!oracle.is_crossing(f) || lca_of(oracle, e) != lca_of(oracle, f)) return false;
    const auto in_a_ball = [&](NodeId node) {
      return std::min(oracle.distance(node, oracle.edges[e].u),
                      oracle.distance(node, oracle.edges[e].v)) <= oracle.beta(e);
    };
    EXPECT_EQ(oracle.covers(e, f), in_a_ball(oracle.edges[f].u) && in_a_ball(oracle.edges[f].v));
    return true;
  });
}

// The paper takes the edges at the root for an independent subtask.
TEST(Partition, ACrossingEdgeCanCoverAnEdgeAtTheRoot) {
  expect_lemma([](const Oracle& oracle, EdgeId e, EdgeId f) {
    return !oracle.is_crossing(f) && oracle.depth[lca_of(oracle, f)] == 0 && oracle.covers(e, f);
  });
}

TEST(Markers, EachSkipsExactlyTheCoveredEdges) {
  for (const Case& test : property_cases(1, 70)) {
    if (test.graph.edge_count() == 0) continue;
    const StageInputs in(test.graph, 3);
    const std::vector<EdgeId>& ranked = in.oracle.ranked;
    std::vector<std::uint8_t> expected(ranked.size());
    for (std::size_t i = 0; i < ranked.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        expected[i] |= expected[j] == 0 && in.oracle.covers(ranked[j], ranked[i]);
    }
    for (const Marker mark :
         {mark_by_nested_loops, mark_by_lca, mark_by_partition, mark_by_queries}) {
      std::vector<std::uint8_t> covered(ranked.size());
      if (!ranked.empty())
        mark(in.context, in.cover_tree(), {in.candidates, 0, ranked.size()}, covered);
      ASSERT_EQ(covered, expected) << test.name;
    }
  }
}

TEST(TouchedNodes, ABallHoldsEachNearEndOnce) {
  for (const Case& test : property_cases(1, 40)) {
    if (test.graph.edge_count() == 0) continue;
    const StageInputs in(test.graph, 1);
    const std::size_t count = in.candidates.size() / 2;
    TouchedNodes touched;
    touched.assign(in.forest, count, [&](std::size_t i) { return in.candidates[i]; });
    for (std::size_t i = 0; i < count; ++i) {
      const auto radius = static_cast<std::uint32_t>(1 + i % 5);
      std::vector<int> visits(touched.size());
      touched.for_each_in_ball(touched.row_of_v(i), radius,
                               [&](std::uint32_t row) { ++visits[row]; });
      for (std::size_t j = 0; j < count; ++j) {
        const Place centre = in.candidates[i].v;
        const Place other = in.candidates[j].u;
        const bool near = in.lca.view()(centre, other) != kTop &&
                          in.cover_tree().distance(centre, other) <= radius;
        ASSERT_EQ(visits[touched.row_of_u(j)], near ? 1 : 0) << test.name;
      }
    }
  }
}

TEST(CoverIndex, AgreesWithAScanPastSeveralRebuilds) {
  const Graph graph = make_shape(Shape::grid, 2500, Weighting::uniform, 0);
  for (const Simd simd : {Simd::portable, best_simd()}) {
    const StageInputs in(graph, 1, simd);
    const CoverTree tree = in.cover_tree();
    Random random(7);
    const auto any_place = [&] { return static_cast<Place>(1 + random.below(graph.node_count())); };
    CoverIndex index(tree, simd);
    index.clear();
    std::vector<Candidate> added;
    std::array<int, 2> answers{};
    while (added.size() < 6000) {
      const Place u = any_place();
      const Place v = any_place();
      // An LCA just above an end keeps the balls small, so that both answers occur.
      Place above = tree.depth(u) < tree.depth(v) ? u : v;
      for (Place step = 0; step <= u % 4; ++step) above = in.forest.nodes[above].parent;
      added.push_back({0, u, v, above});
      index.add(u, v, tree.beta(added.back()));
      if (added.size() > 20 && added.size() % 4 != 0) continue;
      const Candidate& near = added[random.below(added.size())];
      const Place x = std::max(near.u, 4U) - random.below(4);
      const Place y = std::max(near.v, 4U) - random.below(4);
      const bool expected = std::any_of(added.begin(), added.end(), [&](const Candidate& edge) {
        return tree.distance(x, edge.u) <= tree.beta(edge) &&
               tree.distance(y, edge.v) <= tree.beta(edge);
      });
      ASSERT_EQ(index.covers(x, y), expected) << added.size();
      ++answers[expected ? 1 : 0];
    }
    EXPECT_GT(std::min(answers[0], answers[1]), 3);
  }
}

TEST(Bitmap, EveryInstructionSetFindsEachCommonBit) {
  for (const Simd simd : {Simd::portable, best_simd()}) {
    for (std::size_t bit = 0; bit < Bitmap::kBits; ++bit) {
      Bitmap a{};
      Bitmap b{};
      a.set(bit);
      b.set((bit + 1) % Bitmap::kBits);
      ASSERT_FALSE(intersection_test(simd)(a, b));
      b.set(bit);
      ASSERT_TRUE(intersection_test(simd)(a, b));
    }
  }
}

}  // namespace
}  // namespace lgrass::test
