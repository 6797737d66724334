// The kernels over edges. Every pointer and view here is to device memory.
#pragma once

#include "device/bus.hpp"
#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/tree/effectiveness.hpp"
#include "host/contest/tree/lca_index.hpp"

namespace lgrass::detail {

struct DeviceKeys {
  DeviceBuffer<std::uint64_t> keys;
  DeviceBuffer<EdgeId> edges;
};

struct EdgeAndLca {
  EdgeId edge;
  Place lca;
};

// keys.cu

/// Every edge, in edge order.
DeviceKeys effectiveness_keys(Gpu& gpu, const EffectivenessView& effectiveness, std::size_t edges);
DeviceKeys score_keys(Gpu& gpu, const ScoreView& scores, const LcaView& lca,
                      DeviceBuffer<EdgeId> edges);
DeviceBuffer<EdgeAndLca> with_lcas(Gpu& gpu, const ScoreView& scores, const LcaView& lca,
                                   const DeviceBuffer<EdgeId>& edges);

// sort.cu

/// The edges by ascending key; ties keep their order.
DeviceBuffer<EdgeId> sort_by_key(Gpu& gpu, DeviceKeys items);

// select.cu; both keep the order.

/// There are exactly `off_tree` of them, so the host need not wait to learn that.
DeviceBuffer<EdgeId> select_off_tree(Gpu& gpu, const DeviceBuffer<EdgeId>& edges,
                                     const std::uint8_t* in_tree, std::size_t off_tree);
/// Writes the edges that join two components to `selected`, and returns how many there are.
std::size_t select_joining(Bus& bus, Span<const EdgeId> edges, const Ends* ends,
                           const std::uint32_t* component, EdgeId* selected);

}  // namespace lgrass::detail
