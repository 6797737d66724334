// The whole of `fast` on the shapes that make simpler methods quadratic. Edges a second should hold
// roughly steady as the size grows.
#include "support/shapes.hpp"

#include <benchmark/benchmark.h>

#include "lgrass/sparsify.hpp"

namespace lgrass::bench {
namespace {

void shape(benchmark::State& state) {
  const Graph graph = test::make_shape(
      static_cast<test::Shape>(state.range(0)), static_cast<std::size_t>(state.range(3)),
      state.range(1) != 0 ? test::Weighting::unit : test::Weighting::uniform, 2);
  Options options;
  if (state.range(2) != 0) options.keep = 1;
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(sparsify(graph, options).components);
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(graph.edge_count()));
}

BENCHMARK(shape)
    ->ArgNames({"shape", "unit", "all_edges", "nodes"})
    ->ArgsProduct(
        {benchmark::CreateDenseRange(0, test::kShapes - 1, 1), {0, 1}, {0, 1}, {30'000, 300'000}})
    ->Iterations(1)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();

}  // namespace
}  // namespace lgrass::bench
