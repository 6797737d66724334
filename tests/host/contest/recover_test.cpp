// Step 6: the paper's lemmas, and each marker and its parts against the definition.
#include <gtest/gtest.h>

#include "host/contest/rank/lanes.hpp"
#include "host/contest/rank/thinning.hpp"
#include "host/contest/recover/bitmap.hpp"
#include "host/contest/recover/queries/cover_index.hpp"
#include "host/contest/recover/queries/narrow_index.hpp"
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

TEST(Thinning, DropsOnlyCoveredEdges) {
  std::size_t dropped = 0;
  for (const Case& test : property_cases(1, 150)) {
    if (test.graph.edge_count() == 0) continue;
    const StageInputs in(test.graph, 1 + static_cast<int>(test.graph.node_count() % 3));
    const std::vector<std::uint8_t> covered = in.covered_by_rank();
    const std::size_t first = covered.size() / 8;
    std::vector<Candidate> recovered;
    std::vector<ScoredEdge> stretch;
    std::vector<EdgeId> needed;
    for (std::size_t rank = covered.size(); rank-- > 0;) {
      const Candidate edge = in.candidates[rank];
      if (rank >= first)
        stretch.push_back(
            {descending_key(in.scores.value(edge)), edge.edge, edge.u, edge.v, edge.lca});
      if (covered[rank] == 0)
        rank < first ? recovered.push_back(edge) : needed.push_back(edge.edge);
    }
    const Array<ScoredEdge> left =
        thinned(in.team, in.cover_tree(), in.order.view(), recovered, stretch);
    dropped += stretch.size() - left.size();
    auto next = needed.begin();
    for (const ScoredEdge& edge : left) next += next != needed.end() && *next == edge.edge ? 1 : 0;
    ASSERT_TRUE(next == needed.end()) << test.name;
  }
  EXPECT_GT(dropped, 300U);
}

TEST(Lanes, EveryInstructionSetFindsWhatOneQueryDoes) {
  Random random(3);
  std::size_t hits = 0;
  for (const Shape shape : {Shape::grid, Shape::random, Shape::islands}) {
    const Graph graph = make_shape(shape, 500, Weighting::uniform, 0);
    const StageInputs in(graph, 1);
    const CoverTree tree = in.cover_tree();
    for (const Candidate& recovered : in.candidates) {
      const auto near = [&](Place place) {
        const std::size_t reach = std::size_t{1} << random.below(10);
        return static_cast<Place>((place + 500 - reach / 2 + random.below(reach)) % 500);
      };
      CoverLanes eight{};
      IdLanes lcas{};
      unsigned covered = 0;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Place x = eight.places.u[lane] = 1 + near(recovered.u - 1);
        const Place y = eight.places.v[lane] = 1 + near(recovered.v - 1);
        eight.depths.u[lane] = tree.depth(x);
        eight.depths.v[lane] = tree.depth(y);
        lcas[lane] = tree.lca(x, y);
        const auto holds = [&](Place place, Place centre) {
          return tree.lca(place, centre) != kTop &&
                 tree.distance(place, centre) <= tree.beta(recovered);
        };
        covered |= (holds(x, recovered.u) && holds(y, recovered.v) ? 1U : 0U) << lane;
      }
      hits += covered != 0 ? 1 : 0;
      for (const Simd simd : {Simd::portable, best_simd()}) {
        IdLanes found{};
        find_lcas(simd, tree.lca, {&eight.places, 1}, &found);
        ASSERT_EQ(found, lcas);
        std::uint8_t bits = 0;
        find_covered(simd, tree, recovered, {&eight, 1}, &bits);
        ASSERT_EQ(bits, covered);
      }
    }
  }
  EXPECT_GT(hits, 100U);
}

TEST(NarrowIndex, AgreesWithAScanAsItGrows) {
  const Graph graph = make_shape(Shape::random, 120, Weighting::uniform, 0);
  const StageInputs in(graph, 1);
  const CoverTree tree = in.cover_tree();
  Random random(5);
  const auto any_edge = [&] {
    const auto u = static_cast<Place>(1 + random.below(120));
    return Candidate{0, u, static_cast<Place>(1 + (u + random.below(119)) % 120), u};
  };
  NarrowIndex index(in.forest);
  std::array<int, 2> answers{};
  for (const std::size_t edges : {400, 5, 40}) {
    index.clear();
    std::vector<Candidate> added;
    while (added.size() < edges) {
      const Candidate edge = any_edge();
      if (tree.distance(edge.u, edge.v) < 2) continue;
      added.push_back(edge);
      index.add(edge.u, edge.v);
      for (int turn = 0; turn < 8; ++turn) {
        const Candidate asked = any_edge();
        const auto near = [&](Place a, Place b) { return tree.distance(a, b) <= 1; };
        if (near(asked.u, asked.v)) continue;
        const bool expected = std::any_of(added.begin(), added.end(), [&](const Candidate& e) {
          return (near(asked.u, e.u) && near(asked.v, e.v)) ||
                 (near(asked.u, e.v) && near(asked.v, e.u));
        });
        ASSERT_EQ(index.covers(asked.u, asked.v), expected) << added.size();
        ++answers[expected ? 1 : 0];
      }
    }
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 100);
}

TEST(Markers, EachSkipsExactlyTheCoveredEdges) {
  for (const Case& test : property_cases(1, 70)) {
    if (test.graph.edge_count() == 0) continue;
    const StageInputs in(test.graph, 3);
    const std::vector<EdgeId>& ranked = in.oracle.ranked;
    const std::vector<std::uint8_t> expected = in.covered_by_rank();
    for (const Marker mark :
         {mark_by_nested_loops, mark_by_lca, mark_by_partition, mark_by_queries}) {
      std::vector<std::uint8_t> covered(ranked.size());
      if (!ranked.empty())
        mark(in.team, in.cover_tree(), {in.candidates, 0, ranked.size()}, covered);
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
    while (added.size() < 3200) {
      const Place u = any_place();
      const Place v = any_place();
      // An LCA just above an end keeps the balls small, so that both answers occur.
      Place above = tree.depth(u) < tree.depth(v) ? u : v;
      for (Place step = 0; step <= u % 4; ++step) above = in.forest.nodes[above].parent;
      added.push_back({0, u, v, above});
      index.add(u, v, tree.beta(added.back()));
      if (added.size() > 20 && added.size() % 10 != 0) continue;
      const Candidate& near = added[random.below(added.size())];
      const Place x = std::max(near.u, 4U) - random.below(4);
      const Place y = std::max(near.v, 4U) - random.below(4);
      const bool expected = std::any_of(added.begin(), added.end(), [&](const Candidate& edge) {
        return tree.distance(x, edge.u) <= tree.beta(edge) &&
               tree.distance(y, edge.v) <= tree.beta(edge);
      });
      ASSERT_EQ(index.covers(x, y), expected) << added.size();
      ++answers[expected ? 1 : 0];
      if (added.size() % 700 != 0) continue;
      index.archive_recent();
      ASSERT_EQ(index.archive_covers(x, y), expected) << added.size();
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
