// Each device stage against its host twin, then the whole backend.
#include <numeric>

#include "device/bfs.hpp"
#include "device/edge_kernels.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/byte_radix_sort.hpp"
#include "lgrass/devices.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/shapes.hpp"
#include "support/stage_inputs.hpp"

namespace lgrass::test {
namespace {

using namespace detail;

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
    bus.fetch_bytes(buffer.data(), values.data(), values.size() * sizeof(T));
    return values;
  }

  Team team = Team::fine_grained(2);
  Gpu gpu{0};
  Bus bus{gpu, team, 0};
};

TEST_F(DeviceStage, CopiesSpanSeveralSlotsBothWays) {
  std::vector<std::uint32_t> values(70'001);
  std::iota(values.begin(), values.end(), 0);
  const auto buffer = up(values);
  EXPECT_TRUE(down(buffer) == values);
  Download<std::uint32_t> download(bus, buffer.data(), buffer.size(), 9000);
  std::vector<std::uint32_t> pieces;
  for (auto piece = download.next(); !piece.empty(); piece = download.next()) {
    pieces.insert(pieces.end(), piece.begin(), piece.end());
  }
  EXPECT_TRUE(pieces == values);
}

TEST_F(DeviceStage, SearchEqualsTheHostsOnThinAndWideLevels) {
  for (const Shape shape :
       {Shape::random, Shape::star, Shape::grid, Shape::triangles, Shape::islands}) {
    const Graph graph = make_shape(shape, 3000, Weighting::uniform, 1);
    Arena arena;
    const Context context{team, arena};
    BreadthFirstSearch host(context, graph.data(), BreadthFirstSearch::Steps::top_down);
    DeviceSearch device(bus, graph.data());
    const std::vector<NodeId> first{first_root(team, graph.data())};
    ASSERT_EQ(device.search_from(first, [] {}), host.search_from(first));
    const Buffer<NodeId> roots = all_roots(context, graph.data(), first[0], host.hops());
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
    const std::vector<EdgeId> sorted = down(sort_by_key(gpu, {up(keys), up(edges)}));
    byte_radix_sort(items, std::vector<KeyedEdge>(count).data());
    for (std::size_t i = 0; i < count; ++i) ASSERT_EQ(sorted[i], items[i].edge);
  }
}

TEST_F(DeviceStage, KeysAndLcasHaveTheHostsBits) {
  for (const Shape shape : {Shape::dense, Shape::grid, Shape::path_with_chords, Shape::islands}) {
    const Graph graph = make_shape(shape, 400, Weighting::twenty_orders, 1);
    const StageInputs in(graph, 1);
    const auto ends = up(in.graph.ends);
    const auto weights = up(in.graph.weights);
    const auto terms = up(in.effectiveness.view().terms, in.graph.nodes);
    const auto logs = up(log_table(in.context, in.graph));
    const auto keys =
        down(effectiveness_keys(gpu, {ends.data(), weights.data(), terms.data(), logs.data()},
                                in.graph.edges())
                 .keys);
    for (std::size_t edge = 0; edge < keys.size(); ++edge)
      ASSERT_EQ(keys[edge], in.effectiveness.view().key(edge));

    const auto place_of = up(in.forest.place_of);
    const auto resistance = up(in.forest.resistance);
    const auto entries = up(in.lca.entries());
    const auto table = up(in.lca.table());
    const ScoreView scores{ends.data(), weights.data(), place_of.data(), resistance.data()};
    const LcaView lca{entries.data(), table.data(), in.lca.view().blocks};
    const DeviceKeys scored = score_keys(gpu, scores, lca, up(in.oracle.ranked));
    const auto score_bits = down(scored.keys);
    const auto lcas = down(with_lcas(gpu, scores, lca, scored.edges));
    for (std::size_t i = 0; i < in.candidates.size(); ++i) {
      ASSERT_EQ(score_bits[i], descending_key(in.scores.value(in.candidates[i])));
      ASSERT_EQ(lcas[i].lca, in.candidates[i].lca);
    }
  }
}

TEST_F(DeviceStage, FiltersKeepTheOrder) {
  const Graph graph = make_shape(Shape::dense, 400, Weighting::few, 1);
  const StageInputs in(graph, 1);
  const auto sorted = up(in.oracle.by_effectiveness);
  std::vector<EdgeId> off_tree;
  std::vector<EdgeId> joining;
  for (const EdgeId edge : in.oracle.by_effectiveness) {
    if (in.in_tree[edge] == 0) off_tree.push_back(edge);
    if (in.oracle.hops[in.graph.ends[edge].u] != in.oracle.hops[in.graph.ends[edge].v])
      joining.push_back(edge);
  }
  EXPECT_EQ(down(select_off_tree(gpu, sorted, up(in.in_tree).data(), off_tree.size())), off_tree);
  const DeviceBuffer<EdgeId> selected(gpu, joining.size());
  EXPECT_EQ(select_joining(bus, sorted, up(in.graph.ends).data(), up(in.oracle.hops).data(),
                           selected.data()),
            joining.size());
  EXPECT_EQ(down(selected), joining);
}

Options on_gpu(Algorithm algorithm) {
  Options options;
  options.algorithm = algorithm;
  options.backend = Backend::cuda;
  return options;
}

TEST(CudaBackend, EqualsTheOracle) {
  std::size_t turn = 0;
  for (const Case& test : property_cases(1, 150)) {
    for (const Algorithm algorithm : {Algorithm::parallel, Algorithm::fast}) {
      Options options = on_gpu(algorithm);
      if (turn++ % 3 == 0) options.extra_edges = test.graph.edge_count() / 2;
      const Result result = sparsify(test.graph, options);
      ASSERT_EQ(result.backend, Backend::cuda);
      ASSERT_EQ(result.kept_edges(), Oracle(test.graph, options.extra_edges).kept()) << test.name;
    }
  }
}

TEST(CudaBackend, ReproducesTheOfficialResults) {
  expect_official_results({on_gpu(Algorithm::parallel), on_gpu(Algorithm::fast)});
}

TEST(CudaBackend, AutoUsesTheGpuFromItsThresholdUp) {
  const Graph graph = generate({Family::random, 50, 200});
  Options options;
  options.backend = Backend::automatic;
  options.cuda_min_edges = 200;
  EXPECT_EQ(sparsify(graph, options).backend, Backend::cuda);
  options.device = static_cast<int>(list_devices().devices.size());
  const Result fallen_back = sparsify(graph, options);
  EXPECT_EQ(fallen_back.backend, Backend::cpu);
  EXPECT_TRUE(mentions(fallen_back.notes.at(0), {"CPU", "no CUDA device"}));
  options.cuda_min_edges = 201;
  EXPECT_TRUE(sparsify(graph, options).notes.empty());
}

}  // namespace
}  // namespace lgrass::test
