// Each kernel alone, on one and two threads, and the memory bandwidth to hold them against.
#include <benchmark/benchmark.h>

#include "host/contest/rank/lazy_ranking.hpp"
#include "host/contest/recover/marker.hpp"
#include "host/contest/search/breadth_first.hpp"
#include "host/contest/tree/boruvka.hpp"
#include "host/sort/byte_radix_sort.hpp"
#include "host/sort/digit_sort.hpp"
#include "lgrass/generate.hpp"

namespace lgrass::bench {
namespace {

using namespace detail;

// The pipeline up to the ranking, so that each kernel has its real input.
struct Prepared {
  explicit Prepared(const benchmark::State& state)
      : source(generate({static_cast<Family>(state.range(0)), 300'000})),
        graph(source.data()),
        team{Team::for_work(static_cast<int>(state.range(1)), graph.edges())},
        roots{first_root(team, graph)},
        effectiveness(team, graph, search(BreadthFirstSearch::Steps::either_direction).hops()),
        order(team, graph, effectiveness.view()),
        spanning(boruvka_forest(team, graph, order.view())),
        forest(root_forest(team, graph, roots, spanning.in_edge_order)),
        lca(team, forest) {}

  BreadthFirstSearch search(BreadthFirstSearch::Steps steps) const {
    BreadthFirstSearch searched(team, graph, steps);
    searched.search_from(roots);
    return searched;
  }

  Array<Candidate> top_ranked() const {
    const std::size_t off_tree = graph.edges() - spanning.in_edge_order.size();
    Array<Candidate> top(off_tree / 16);
    LazyRanking(team, score_view(graph, forest), {forest, lca.view()}, order.view(),
                spanning.contains, off_tree)
        .take(top);
    return top;
  }

  Graph source;
  const GraphData& graph;
  Team team;
  std::vector<NodeId> roots;
  Effectiveness effectiveness;
  EffectivenessOrder order;
  SpanningForest spanning;
  RootedForest forest;
  LcaIndex lca;
};

template <class Kernel>
void time_kernel(benchmark::State& state, const Prepared& in, const Kernel& kernel) {
  for ([[maybe_unused]] auto iteration : state) kernel();
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(in.graph.edges()));
}

void search(benchmark::State& state, BreadthFirstSearch::Steps steps) {
  const Prepared in(state);
  time_kernel(state, in, [&] { in.search(steps); });
}

void boruvka(benchmark::State& state) {
  const Prepared in(state);
  time_kernel(state, in, [&] {
    const SpanningForest forest = boruvka_forest(in.team, in.graph, in.order.view());
    benchmark::DoNotOptimize(in_kruskal_order(in.team, forest.in_edge_order, in.order.view()));
  });
}

void keys_and_sort(benchmark::State& state, bool by_digits) {
  const Prepared in(state);
  const Array<KeyedEdge> spare(in.graph.edges());
  time_kernel(state, in, [&] {
    const Array<KeyedEdge> items = keyed_edges(in.team, in.effectiveness.view(), in.graph.edges());
    by_digits ? digit_sort<KeyedEdge>(in.team, items, spare.data())
              : byte_radix_sort(items, spare.data());
  });
}

void rooting(benchmark::State& state) {
  const Prepared in(state);
  time_kernel(state, in,
              [&] { root_forest(in.team, in.graph, in.roots, in.spanning.in_edge_order); });
}

void lca_index(benchmark::State& state) {
  const Prepared in(state);
  time_kernel(state, in,
              [&] { benchmark::DoNotOptimize(LcaIndex(in.team, in.forest).view().table); });
}

void lazy_ranking(benchmark::State& state) {
  const Prepared in(state);
  time_kernel(state, in, [&] { in.top_ranked(); });
}

void marking(benchmark::State& state, Marker mark, Simd simd) {
  Prepared in(state);
  in.team = in.team.with(simd);
  const Array<Candidate> top = in.top_ranked();
  time_kernel(state, in, [&] {
    mark(in.team, {in.forest, in.lca.view()}, {top, 0, top.size()},
         in.team.filled<std::uint8_t>(top.size(), 0));
  });
}

// Reads two arrays and writes a third, all far larger than the cache.
void memory_bandwidth(benchmark::State& state) {
  constexpr std::size_t kCount = 1 << 24;
  const Team team{Team::for_work(static_cast<int>(state.range(0)), kCount)};
  const Array<double> a = team.filled(kCount, 1.0);
  const Array<double> b = team.filled(kCount, 2.0);
  const Array<double> sum = team.filled(kCount, 0.0);
  for ([[maybe_unused]] auto iteration : state) {
    team.for_each(kCount, [&](std::size_t i) { sum[i] = a[i] + b[i]; });
    benchmark::ClobberMemory();
  }
  state.SetBytesProcessed(state.iterations() *
                          static_cast<std::int64_t>(3 * kCount * sizeof(double)));
}

void on_graphs(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"family", "threads"})
      ->ArgsProduct({{static_cast<int>(Family::random), static_cast<int>(Family::grid)}, {1, 2}})
      ->Unit(benchmark::kMillisecond)
      ->UseRealTime();
}

BENCHMARK_CAPTURE(search, top_down, BreadthFirstSearch::Steps::top_down)->Apply(on_graphs);
BENCHMARK_CAPTURE(search, either_direction, BreadthFirstSearch::Steps::either_direction)
    ->Apply(on_graphs);
BENCHMARK(boruvka)->Apply(on_graphs);
BENCHMARK_CAPTURE(keys_and_sort, byte_radix, false)->Apply(on_graphs);
BENCHMARK_CAPTURE(keys_and_sort, digit, true)->Apply(on_graphs);
BENCHMARK(rooting)->Apply(on_graphs);
BENCHMARK(lca_index)->Apply(on_graphs);
BENCHMARK(lazy_ranking)->Apply(on_graphs);
BENCHMARK_CAPTURE(marking, partition, mark_by_partition, best_simd())->Apply(on_graphs);
BENCHMARK_CAPTURE(marking, queries, mark_by_queries, best_simd())->Apply(on_graphs);
BENCHMARK_CAPTURE(marking, queries_portable, mark_by_queries, Simd::portable)->Apply(on_graphs);
BENCHMARK(memory_bandwidth)
    ->ArgName("threads")
    ->Arg(1)
    ->Arg(2)
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();

}  // namespace
}  // namespace lgrass::bench
