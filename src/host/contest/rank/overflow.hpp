#pragma once

#include "host/contest/tree/effectiveness.hpp"
#include "host/contest/tree/lca_index.hpp"

namespace lgrass::detail {

// Checks apart from the kernels, so that every algorithm and backend blames the same edge. Both
// throw EdgeError.

/// False for nearly every graph: it takes weights beyond 1e100 or below 1e-100.
bool may_overflow(const GraphData& graph);

void check_effectiveness(const Team& team, const GraphData& graph, Span<const std::uint32_t> hops);

void check_scores(const GraphData& graph, const RootedForest& forest, const LcaView& lca,
                  Span<const std::uint8_t> in_tree);

}  // namespace lgrass::detail
