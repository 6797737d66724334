// Each device stage against its host twin.
#include <numeric>
#include <set>

#include "device/stages/bfs.hpp"
#include "device/stages/kernels.hpp"
#include "host/contest/rank/rank_samples.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/byte_radix_sort.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"
#include "support/stage_inputs.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

// Its weights fall along it, so that one round of Boruvka's makes a single chain.
Graph falling_path(NodeId nodes) {
  std::vector<Edge> edges{{0, nodes - 1, 1e-9}};
  for (NodeId node = 1; node < nodes; ++node) edges.push_back({node - 1, node, 1.0 / node});
  return Graph::from_edges(nodes, edges);
}

// Heavy legs, and light edges from one to the others. Those all have one LCA and nearly one
// end, so the recovered edge that covers one is often not among the nearest.
Graph spider(NodeId busy_leg) {
  constexpr NodeId kLegs = 16;
  constexpr NodeId kLength = 18;
  Random random(busy_leg);
  std::vector<Edge> edges;
  for (NodeId node = 1; node <= kLegs * kLength; ++node) {
    edges.push_back({(node - 1) % kLength == 0 ? 0 : node - 1, node, 1e6});
    if ((node - 1) / kLength == busy_leg || random.below(5) == 0) continue;
    const auto on_busy_leg = static_cast<NodeId>(busy_leg * kLength + 1 + random.below(kLength));
    edges.push_back({on_busy_leg, node, 1 + static_cast<double>(random.below(1000))});
  }
  return Graph::from_edges(kLegs * kLength + 1, edges);
}

// Deep paths, hubs, many components, and keys that all tie.
std::vector<Graph> hard_graphs() {
  return {falling_path(1500),
          make_shape(Shape::star, 1500, Weighting::uniform, 1),
          make_shape(Shape::triangles, 900, Weighting::few, 1),
          make_shape(Shape::islands, 900, Weighting::uniform, 1),
          make_shape(Shape::grid, 900, Weighting::few, 1),
          make_shape(Shape::dense, 300, Weighting::twenty_orders, 1)};
}

class DeviceStage : public ::testing::Test {
 protected:
  template <class T>
  DeviceBuffer<T> up(const T* data, std::size_t size) {
    return bus.upload(Span<const T>(data, size));
  }

  template <class Container>
  auto up(const Container& values) {
    return up(values.data(), values.size());
  }

  template <class T>
  std::vector<T> down(const DeviceBuffer<T>& buffer) {
    std::vector<T> values(buffer.size());
    bus.fetch(buffer.data(), Span<T>(values));
    return values;
  }

  struct Edges {
    DeviceBuffer<Ends> ends;
    DeviceBuffer<double> weights;
    DeviceBuffer<NodeTerms> terms;
    DeviceBuffer<double> logs;

    EffectivenessView view() const {
      return {ends.data(), weights.data(), terms.data(), logs.data()};
    }
  };

  Edges edges_up(const StageInputs& in) {
    return {up(in.graph.ends), up(in.graph.weights),
            up(in.effectiveness.view().terms, in.graph.nodes), up(log_table(in.team, in.graph))};
  }

  struct Ranking {
    Edges edges;
    Indices place_of;
    DeviceBuffer<double> resistance;
    DeviceLca index;
    Indices depths;
    DeviceBuffer<std::uint8_t> in_tree;

    RankingInputs view() const {
      const ScoreView scores{edges.ends.data(), edges.weights.data(), place_of.data(),
                             resistance.data()};
      return {scores, index.view(), depths.data(), edges.view(), in_tree.data()};
    }
  };

  Ranking ranking_up(const StageInputs& in) {
    return {edges_up(in),
            up(in.forest.place_of),
            up(in.forest.resistance),
            {up(in.lca.entries()), up(in.lca.table())},
            depths_of(gpu, up(in.forest.nodes)),
            up(in.in_tree)};
  }

  Team team = Team::fine_grained(2);
  Gpu gpu{0, 1 << 16};
  Bus bus{gpu, team};
};

template <class A, class B>
bool have_same_bytes(const A& a, const B& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(a[0])) == 0;
}

TEST_F(DeviceStage, CopiesSpanSeveralSlotsBothWays) {
  std::vector<std::uint32_t> values(70'001);
  std::iota(values.begin(), values.end(), 0);
  EXPECT_TRUE(down(up(values)) == values);
}

TEST_F(DeviceStage, SearchEqualsTheHostsOnThinAndWideLevels) {
  for (const Shape shape :
       {Shape::random, Shape::star, Shape::grid, Shape::triangles, Shape::islands}) {
    const Graph graph = make_shape(shape, 3000, Weighting::uniform, 1);
    BreadthFirstSearch host(team, graph.data(), BreadthFirstSearch::Steps::top_down);
    DeviceSearch device(bus, graph.data());
    const std::vector<NodeId> first{first_root(team, graph.data())};
    ASSERT_EQ(device.search_from(first, [] {}), host.search_from(first));
    const Array<NodeId> roots = all_roots(team, graph.data(), first[0], host.hops());
    if (roots.size() > 1) {
      ASSERT_EQ(device.search_from(roots.subspan(1), [] {}), host.search_from(roots.subspan(1)));
    }
    ASSERT_TRUE(down(device.hops()) == as_vector(host.hops()));
  }
}

TEST_F(DeviceStage, SortEqualsTheHostsWithTies) {
  Random random(1);
  for (const std::size_t count : {1, 500, 20'000}) {
    std::vector<KeyedEdge> items(count);
    std::vector<std::uint64_t> keys(count);
    std::vector<EdgeId> edges(count);
    for (EdgeId i = 0; i < count; ++i)
      items[i] = {keys[i] = Random::mix(random.below(300)), edges[i] = i, 0};
    DeviceKeys on_device{up(keys), up(edges)};
    sort_by_key(gpu, on_device);
    const std::vector<EdgeId> sorted = down(on_device.values);
    byte_radix_sort(items, std::vector<KeyedEdge>(count).data());
    for (std::size_t i = 0; i < count; ++i) ASSERT_EQ(sorted[i], items[i].edge);
  }
}

TEST_F(DeviceStage, TheAdjacencyGivesTheEdgesAndTheTerms) {
  for (const Graph& graph : hard_graphs()) {
    const StageInputs in(graph, 1);
    const Indices offsets = up(in.graph.offsets);
    EXPECT_TRUE(have_same_bytes(down(ends_from_adjacency(gpu, offsets, up(in.graph.neighbours))),
                                in.graph.ends));
    EXPECT_TRUE(have_same_bytes(down(node_terms(gpu, offsets, up(in.oracle.hops))),
                                Span(in.effectiveness.view().terms, in.graph.nodes)));
  }
}

TEST_F(DeviceStage, TheForestIsKruskalsInHisOrder) {
  for (const Graph& graph : hard_graphs()) {
    const StageInputs in(graph, 1);
    const Edges edges = edges_up(in);
    const DeviceForest forest =
        boruvka_forest(bus, edges.view(), in.graph.nodes, in.graph.edges(), in.oracle.tree.size());
    EXPECT_TRUE(down(forest.contains) == in.in_tree);
    EXPECT_TRUE(down(in_kruskal_order(bus, edges.view(), forest.in_edge_order)) == in.oracle.tree);
  }
}

// Children may come in another order, so nodes are compared, and not places.
TEST_F(DeviceStage, RootingGivesTheHostsTreeInSomePreorder) {
  for (const Graph& graph : hard_graphs()) {
    const StageInputs in(graph, 1);
    const Edges edges = edges_up(in);
    const DeviceTree tree = root_forest(gpu, edges.ends.data(), edges.weights.data(),
                                        up(in.oracle.roots), up(in.oracle.tree));
    const std::vector<Place> place_of = down(tree.place_of);
    RootedForest ours{{}, Array<TreeNode>(tree.nodes.size()), Array<double>(tree.nodes.size())};
    bus.fetch<TreeNode>(tree.nodes.data(), ours.nodes);
    bus.fetch<double>(tree.resistance.data(), ours.resistance);
    sum_resistances(team, ours);
    std::vector<Place> renamed(ours.nodes.size(), kTop);
    for (NodeId node = 0; node < in.graph.nodes; ++node)
      renamed[in.forest.place_of[node]] = place_of[node];
    for (Place theirs = 0; theirs < renamed.size(); ++theirs) {
      const Place place = renamed[theirs];
      const TreeNode found = ours.nodes[place];
      const TreeNode expected = in.forest.nodes[theirs];
      ASSERT_EQ(std::tuple(found.parent, found.depth, found.end - place, ours.resistance[place]),
                std::tuple(renamed[expected.parent], expected.depth, expected.end - theirs,
                           in.forest.resistance[theirs]));
      ASSERT_TRUE(place == kTop ||
                  (found.parent < place && found.end <= ours.nodes[found.parent].end));
    }
  }
}

TEST_F(DeviceStage, TheLcaIndexIsTheHosts) {
  for (const Graph& graph : hard_graphs()) {
    const StageInputs in(graph, 1);
    const DeviceLca index = lca_index(gpu, up(in.forest.nodes));
    EXPECT_TRUE(have_same_bytes(down(index.entries), in.lca.entries()));
    EXPECT_TRUE(have_same_bytes(down(index.table), in.lca.table()));
  }
}

TEST_F(DeviceStage, BatchesOfAnySizeFollowTheFullRanking) {
  for (const Graph& graph : hard_graphs()) {
    const StageInputs in(graph, 1);
    const Ranking on_device = ranking_up(in);
    const auto ranking = device_ranking(in.team, bus, on_device.view(), in.graph.nodes,
                                        in.graph.edges(), in.candidates.size());
    std::vector<Candidate> ranked(in.candidates.size());
    for (std::size_t done = 0, size = 1; done < ranked.size(); done += size, size *= 9)
      ranking->take(Span<Candidate>(ranked).subspan(done, std::min(size, ranked.size() - done)));
    EXPECT_TRUE(have_same_bytes(ranked, in.candidates));
  }
}

TEST_F(DeviceStage, ThinningDropsOnlyCoveredEdges) {
  std::vector<Graph> graphs = hard_graphs();
  for (const Case& test : property_cases(1, 100)) graphs.push_back(test.graph);
  for (const Family family : {Family::grid, Family::cube}) {
    for (const Weights weights : {Weights::uniform, Weights::unit})
      graphs.push_back(generate({family, 700, 0, weights}));
  }
  for (NodeId leg = 0; leg < 16; ++leg) graphs.push_back(spider(leg));
  std::array<std::size_t, 5> dropped{};
  std::size_t turn = 0;
  for (const Graph& graph : graphs) {
    if (graph.edge_count() == 0 || graph.edge_count() > 3000) continue;
    const StageInputs in(graph, 1);
    std::vector<Place> lcas(graph.edge_count());
    std::vector<std::uint32_t> ceilings(graph.edge_count());
    // Coarse ceilings tie often.
    const int lost_bits = turn++ % 2 == 0 ? 0 : 19;
    for (const Candidate& edge : in.candidates) {
      lcas[edge.edge] = edge.lca;
      ceilings[edge.edge] = ceiling_of(descending_key(in.scores.value(edge))) >> lost_bits;
    }
    const Ranking on_device = ranking_up(in);
    const RankingInputs ranking = on_device.view();
    const std::vector<std::uint8_t> covered = in.covered_by_rank();
    // With none recovered, the elections do all the work.
    for (const std::size_t eighths : {0, 1, 4}) {
      const std::size_t first = eighths * covered.size() / 8;
      std::vector<Candidate> recovered;
      std::set<EdgeId> needed;
      for (std::size_t rank = 0; rank < covered.size(); ++rank) {
        if (covered[rank] == 0 && rank < first) recovered.push_back(in.candidates[rank]);
        if (covered[rank] == 0 && rank >= first) needed.insert(in.candidates[rank].edge);
      }
      const std::set<EdgeId> stretch(in.oracle.ranked.begin() + static_cast<std::ptrdiff_t>(first),
                                     in.oracle.ranked.end());
      const std::vector<EdgeId> left = down(thinned(
          bus, {ranking, in.forest.nodes.size(), lcas.size(), up(lcas).data(), up(ceilings).data()},
          recovered, up(std::vector(stretch.begin(), stretch.end()))));
      ASSERT_TRUE(std::is_sorted(left.begin(), left.end()));
      ASSERT_TRUE(std::includes(stretch.begin(), stretch.end(), left.begin(), left.end()));
      ASSERT_TRUE(std::includes(left.begin(), left.end(), needed.begin(), needed.end()));
      dropped[eighths] += stretch.size() - left.size();
    }
  }
  EXPECT_GT(std::min({dropped[0], dropped[1], dropped[4]}), 1000U);
}

}  // namespace
}  // namespace lgrass::test
