// The whole backend.
#include "device/cost_model.hpp"
#include "device/runtime/device_thread.hpp"
#include "device/runtime/status.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

namespace lgrass::test {
namespace {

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

// Long seams, so that edges are thinned over several batches, with and without an exact budget.
TEST(CudaBackend, EqualsTheCpuOnLattices) {
  std::size_t turn = 0;
  for (const Family family : {Family::grid, Family::cube, Family::grounded}) {
    for (const Weights weights : {Weights::uniform, Weights::unit, Weights::wide}) {
      const Graph graph = generate({family, 4000, 0, weights});
      Options options;
      if (turn % 2 == 0) options.extra_edges = 200;
      const std::vector<EdgeId> expected = sparsify(graph, options).kept_edges();
      options.backend = Backend::cuda;
      options.algorithm = turn++ % 4 == 3 ? Algorithm::parallel : Algorithm::fast;
      EXPECT_TRUE(sparsify(graph, options).kept_edges() == expected) << turn;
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

TEST(CudaBackend, AutoKnowsTheThreadsTheDepthAndWhetherTheGpuIsWarm) {
  using detail::gpu_would_win;
  EXPECT_FALSE(gpu_would_win(Algorithm::fast, 10'000, 0, 1, true));
  EXPECT_TRUE(gpu_would_win(Algorithm::fast, 1'000'000, 10, 2, true));
  EXPECT_FALSE(gpu_would_win(Algorithm::fast, 1'000'000, 100'000, 2, true));
  EXPECT_FALSE(gpu_would_win(Algorithm::fast, 1'000'000, 10, 2, false));
  EXPECT_TRUE(gpu_would_win(Algorithm::fast, 20'000'000, 10, 2, false));
  EXPECT_FALSE(gpu_would_win(Algorithm::fast, 20'000'000, 10, 64, false));

  const Graph graph = generate({Family::random, 6000, 50'000});
  Options options = on_gpu(Algorithm::parallel);
  options.backend = Backend::automatic;
  options.threads = 1;
  Workspace workspace;
  EXPECT_EQ(sparsify(graph, options, workspace).backend, Backend::cpu);
  sparsify(generate({Family::grid, 4}), on_gpu(Algorithm::fast), workspace);
  EXPECT_EQ(sparsify(graph, options, workspace).backend, Backend::cuda);
}

TEST(CudaBackend, AWorkspaceStartsTheGpuOnceAndOutlivesAFailure) {
  const Graph graph = generate({Family::random, 50, 200});
  const std::vector<EdgeId> expected = sparsify(graph).kept_edges();
  Options options = on_gpu(Algorithm::fast);
  Workspace workspace;
  workspace.prepare(options, 0);
  const DeviceUsage first = sparsify(graph, options, workspace).device.value();
  const Result again = sparsify(graph, options, workspace);
  EXPECT_EQ(again.kept_edges(), expected);
  EXPECT_GT(first.startup_ms, 0);
  EXPECT_EQ(again.device->startup_ms + again.device->startup_wait_ms, 0);
  EXPECT_EQ(again.device->bytes_up, first.bytes_up);
  EXPECT_TRUE(again.device->driver_ms > 0 && again.device->driver_ms < again.time_ms.sparsify);

  options.device = static_cast<int>(list_devices().devices.size());
  workspace.prepare(options, 0);
  EXPECT_THROW(sparsify(graph, options, workspace), UnavailableError);
  EXPECT_EQ(sparsify(graph, on_gpu(Algorithm::fast), workspace).kept_edges(), expected);
}

TEST(CudaBackend, AnErrorThatTheCallerHandledIsNotOurs) {
  void* memory = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, std::size_t{1} << 50), cudaErrorMemoryAllocation);
  EXPECT_EQ(sparsify(generate({Family::grid, 16}), on_gpu(Algorithm::fast)).backend, Backend::cuda);
}

TEST(CudaBackend, LeavesTheCallersDeviceAlone) {
  const auto current = [] {
    int device = -1;
    return cudaGetDevice(&device) == cudaSuccess ? device : -1;
  };
  const int last = list_devices().devices.back().index;
  int seen = -1;
  detail::DeviceThread(last).run([&] { seen = current(); });
  EXPECT_EQ(seen, last);
  Options options = on_gpu(Algorithm::fast);
  options.device = last;
  EXPECT_EQ(sparsify(generate({Family::grid, 16}), options).backend, Backend::cuda);
  EXPECT_EQ(current(), 0);
}

TEST(CudaBackend, TheCallersHooksStopARunOnAnotherThread) {
  std::atomic<bool> has_begun{false};
  std::thread::id asked_on;
  const Hooks hooks{[&] {
    asked_on = std::this_thread::get_id();
    return has_begun.load();
  }};
  const HookScope scope(hooks);
  detail::DeviceThread thread(0);
  const auto endless = [&] {
    for (has_begun = true;; std::this_thread::yield()) detail::poll_hooks();
  };
  EXPECT_THROW(thread.run(endless), Interrupted);
  EXPECT_EQ(asked_on, std::this_thread::get_id());
}

TEST(CudaBackend, BlamesTheHostsEdgeForAnOverflow) {
  const Graph graph =
      Graph::from_edges(4, {{0, 1, 1e-310}, {1, 2, 1e-310}, {0, 2, 1e-310}, {2, 3, 1}});
  const std::string message = message_of<EdgeError>([&] { sparsify(graph); });
  EXPECT_TRUE(mentions(message, {"overflows"}));
  EXPECT_EQ(message_of<EdgeError>([&] { sparsify(graph, on_gpu(Algorithm::fast)); }), message);
}

// Equal weights make every key tie, a full budget ranks every edge, and the default one thins.
TEST(CudaBackend, StaysWithinItsMemory) {
  for (const GenerateOptions& kind : {GenerateOptions{Family::random, 400, 30'000, Weights::unit},
                                      GenerateOptions{Family::grid, 10'000, 0, Weights::unit}}) {
    const Graph graph = generate(kind);
    for (const std::optional<double> keep : {std::optional(1.0), std::optional<double>()}) {
      Options options;
      options.keep = keep;
      const std::vector<EdgeId> expected = sparsify(graph, options).kept_edges();
      options.backend = Backend::cuda;
      const Result result = sparsify(graph, options);
      EXPECT_TRUE(result.kept_edges() == expected);
      EXPECT_LT(result.device->peak_bytes, 48 * graph.edge_count() + 128 * graph.node_count());
    }
  }
}

}  // namespace
}  // namespace lgrass::test
