#include "host/contest/algorithms/algorithms.hpp"

#include <array>

#include "host/runtime/memory_limit.hpp"

namespace lgrass {
namespace detail {

constexpr std::array<AlgorithmParts, 4> kAlgorithms{{
    {{Algorithm::fast, "fast"}, fast_stages, {mark_by_queries, false, true}, true, 24},
    {{Algorithm::parallel, "parallel"}, parallel_stages, {mark_by_partition}, true, 56},
    {{Algorithm::basic, "basic"}, basic_stages, {mark_by_lca}, false, 48},
    {{Algorithm::baseline, "baseline"}, baseline_stages, {mark_by_nested_loops, true}, false, 64},
}};

const AlgorithmParts& parts_of(Algorithm algorithm) { return row_of(kAlgorithms, algorithm); }

void reserve_scratch(const GraphData& graph, Algorithm algorithm) {
  constexpr std::size_t kBytesPerNode = 128;
  const std::size_t bytes =
      parts_of(algorithm).bytes_per_edge * graph.edges() + kBytesPerNode * graph.nodes;
  PagePool& pool = *PagePool::current();
  if (graph.edges() == 0 || pool.reserved() >= bytes) return;
  require_memory(bytes, "sparsifying this graph");
  pool.reserve(bytes + bytes / 4);  // Staging buffers take addresses, but few pages.
}

}  // namespace detail

Choices<Algorithm> choices(Algorithm) {
  return {detail::kAlgorithms.begin(), detail::kAlgorithms.end()};
}

const char* to_string(Algorithm algorithm) { return name_of(algorithm); }

}  // namespace lgrass
