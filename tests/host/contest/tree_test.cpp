// Steps 1 to 5, each alone against the oracle.
#include <gtest/gtest.h>

#include "host/contest/rank/lazy_ranking.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/contest/tree/boruvka.hpp"
#include "host/contest/tree/kruskal.hpp"
#include "host/contest/tree/offline_lca.hpp"
#include "host/runtime/random.hpp"
#include "support/shapes.hpp"
#include "support/stage_inputs.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

template <class Check>
void for_each_input(const Check& check) {
  int turn = 0;
  for (const Case& test : property_cases(1, 200)) {
    if (test.graph.edge_count() == 0) continue;
    SCOPED_TRACE(test.name);
    check(StageInputs(test.graph, 1 + turn++ % 5));
  }
}

TEST(Search, FindsEachRootAndEveryDistanceInBothDirections) {
  for_each_input([](const StageInputs& in) {
    for (const auto steps :
         {BreadthFirstSearch::Steps::top_down, BreadthFirstSearch::Steps::either_direction}) {
      const std::vector<NodeId> first{first_root(in.team, in.graph)};
      ASSERT_EQ(first[0], in.oracle.roots[0]);
      BreadthFirstSearch search(in.team, in.graph, steps);
      search.search_from(first);
      const Array<NodeId> roots = all_roots(in.team, in.graph, first[0], search.hops());
      ASSERT_TRUE(std::is_permutation(roots.begin(), roots.end(), in.oracle.roots.begin(),
                                      in.oracle.roots.end()));
      ASSERT_EQ(search.search_from(roots.subspan(1)), in.graph.nodes);
      ASSERT_EQ(as_vector(search.hops()), in.oracle.hops);
    }
  });
}

// A tube has many thin levels. Past it, a random graph widens them in the middle of a leap.
TEST(Search, LeapsOverThinLevelsAndStopsWhereTheyWiden) {
  constexpr NodeId kAround = 640;
  constexpr NodeId kTube = 45 * kAround;
  constexpr NodeId kNodes = 4 * kTube;
  std::vector<Edge> edges;
  for (NodeId node = 0; node < kTube; ++node) {
    edges.push_back({node, node + kAround});
    if ((node + 1) % kAround != 0) edges.push_back({node, node + 1});
  }
  Random random(1);
  for (NodeId node = kTube + 1; node < kNodes; ++node) {
    for (int i = 0; i < 4; ++i)
      edges.push_back({kTube + static_cast<NodeId>(random.below(node - kTube)), node});
  }
  const Graph graph = graph_of(kNodes, edges);
  std::vector<NodeId> roots(kAround);
  std::iota(roots.begin(), roots.end(), 0);
  std::vector<std::uint32_t> expected(kNodes, kUnreached);
  std::fill_n(expected.begin(), kAround, 0);
  std::vector<NodeId> queue = roots;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const NodeId neighbour : graph.neighbours(queue[next])) {
      if (expected[neighbour] != kUnreached) continue;
      expected[neighbour] = expected[queue[next]] + 1;
      queue.push_back(neighbour);
    }
  }
  for (const int threads : {2, 3, 8}) {
    const Team team = Team::for_work(threads, graph.edge_count());
    BreadthFirstSearch search(team, graph.data(), BreadthFirstSearch::Steps::either_direction);
    ASSERT_EQ(search.search_from(roots), kNodes);
    ASSERT_EQ(as_vector(search.hops()), expected) << threads << " threads";
  }
}

TEST(Effectiveness, HasTheOraclesBits) {
  for_each_input([](const StageInputs& in) {
    for (std::size_t edge = 0; edge < in.graph.edges(); ++edge) {
      ASSERT_EQ(in.effectiveness.view().value(edge), in.oracle.effectiveness[edge]);
    }
  });
}

TEST(EffectivenessOrder, NumberedValuesCompareAsTheValuesDo) {
  for (const Shape shape : {Shape::dense, Shape::clique, Shape::grid}) {
    const Graph graph = make_shape(shape, shape == Shape::grid ? 1600 : 150, Weighting::unit, 1);
    const StageInputs in(graph, 3);
    const OrderView order = in.order.view();
    ASSERT_TRUE(order.has_short_keys());
    const std::vector<EdgeId>& sorted = in.oracle.by_effectiveness;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
      ASSERT_LE(order.key(sorted[i - 1]), order.key(sorted[i]));
      ASSERT_EQ(order.key(sorted[i - 1]) == order.key(sorted[i]),
                order.values.value(sorted[i - 1]) == order.values.value(sorted[i]));
    }
  }
}

TEST(SpanningForest, KruskalAndBoruvkaGiveTheSameEdgesInTheSameOrder) {
  for_each_input([](const StageInputs& in) {
    Kruskal kruskal(in.team, in.graph, in.oracle.tree.size());
    kruskal.offer(in.oracle.by_effectiveness);
    ASSERT_TRUE(kruskal.is_complete());
    ASSERT_EQ(kruskal.finish().edges, in.oracle.tree);
    const SpanningForest forest = boruvka_forest(in.team, in.graph, in.order.view());
    ASSERT_EQ(in_kruskal_order(in.team, forest.in_edge_order, in.order.view()), in.oracle.tree);
    ASSERT_EQ(as_vector(forest.contains), in.in_tree);
  });
}

TEST(RootedForest, HasTheOraclesParentsDepthsAndResistancesInPreorder) {
  for_each_input([](const StageInputs& in) {
    std::vector<std::uint32_t> sizes(in.graph.nodes + 1);
    for (NodeId node = 0; node < in.graph.nodes; ++node) {
      const Place place = in.forest.place_of[node];
      ASSERT_EQ(in.forest.nodes[place].depth, in.oracle.depth[node] + kRootDepth);
      ASSERT_EQ(in.forest.resistance[place], in.oracle.resistance[node]);
      NodeId above = node;
      for (std::uint32_t depth = in.forest.nodes[place].depth; depth >= kRootDepth; --depth) {
        const Place ancestor = in.forest.place_of[above];
        ASSERT_EQ(in.forest.nodes[ancestor].parent,
                  depth == kRootDepth ? kTop : in.forest.place_of[in.oracle.parent[above]]);
        ASSERT_TRUE(ancestor <= place && place < in.forest.nodes[ancestor].end);
        ++sizes[ancestor];
        above = in.oracle.parent[above];
        if (depth > kRootDepth) {
          ASSERT_EQ(in.lca.view().branch_toward(in.forest.place_of[above], place), ancestor);
        }
      }
    }
    for (Place place = 1; place < sizes.size(); ++place) {
      ASSERT_EQ(in.forest.nodes[place].end - place, sizes[place]);
    }
  });
}

TEST(Lca, TheIndexIsRightForEveryPair) {
  for_each_input([](const StageInputs& in) {
    const Span<Place> place = in.forest.place_of;
    for (NodeId a = 0; a < in.graph.nodes; ++a) {
      for (NodeId b = 0; b <= a; ++b) {
        const bool joined = in.oracle.root_of[a] == in.oracle.root_of[b];
        ASSERT_EQ(in.lca.view()(place[a], place[b]), joined ? place[in.oracle.lca(a, b)] : kTop);
      }
    }
  });
}

TEST(Lca, TheOfflineMethodIsRightForEveryEdge) {
  for_each_input([](const StageInputs& in) {
    std::vector<KeyedEdge> edges;
    edges.reserve(in.candidates.size());
    for (const Candidate& candidate : in.candidates) edges.push_back({0, candidate.edge, 0});
    find_lcas_offline(in.team, in.graph, in.forest, edges);
    for (std::size_t i = 0; i < edges.size(); ++i) ASSERT_EQ(edges[i].lca, in.candidates[i].lca);
  });
}

TEST(LazyRanking, BatchesOfAnySizeFollowTheFullSort) {
  for_each_input([](const StageInputs& in) {
    const std::size_t count = in.candidates.size();
    LazyRanking ranking(in.team, in.scores, in.cover_tree(), in.order.view(), in.in_tree, count);
    std::vector<Candidate> taken(count);
    for (std::size_t done = 0, step = 1; done < count; done += step, step += 7) {
      ranking.take(Span<Candidate>(taken).subspan(done, std::min(step, count - done)));
    }
    for (std::size_t i = 0; i < count; ++i) {
      ASSERT_EQ(taken[i].edge, in.candidates[i].edge);
      ASSERT_EQ(taken[i].lca, in.candidates[i].lca);
      ASSERT_EQ(in.scores.value(taken[i]), in.oracle.score[taken[i].edge]);
    }
  });
}

}  // namespace
}  // namespace lgrass::test
