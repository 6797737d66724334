#include "host/contest/algorithms/algorithms.hpp"

#include <array>

#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {

const AlgorithmParts& parts_of(Algorithm algorithm) {
  static constexpr std::array<AlgorithmParts, 4> kParts{{
      {"baseline", baseline_stages, {mark_by_nested_loops, true}, false, 64},
      {"basic", basic_stages, {mark_by_lca}, false, 48},
      {"parallel", parallel_stages, {mark_by_partition}, true, 56},
      {"fast", fast_stages, {mark_by_queries}, true, 24},
  }};
  if (static_cast<std::size_t>(algorithm) >= kParts.size()) throw OptionError("unknown algorithm");
  return kParts[static_cast<std::size_t>(algorithm)];
}

void reserve_scratch(const GraphData& graph, Algorithm algorithm) {
  constexpr std::size_t kBytesPerNode = 128;
  const std::size_t bytes =
      parts_of(algorithm).bytes_per_edge * graph.edges() + kBytesPerNode * graph.nodes;
  PagePool& pool = *PagePool::current();
  if (graph.edges() == 0 || pool.reserved() >= bytes) return;
  require_memory(bytes, "sparsifying this graph");
  pool.reserve(bytes + bytes / 4);  // Staging buffers take addresses, but few pages.
}

}  // namespace lgrass::detail
