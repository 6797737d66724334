#pragma once

#include "device/runtime/bus.hpp"
#include "host/graph/graph_data.hpp"
#include "host/runtime/function_ref.hpp"

namespace lgrass::detail {

/// One level's stretch of the queue.
struct alignas(16) Frontier {
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t level;
  /// Whether the whole grid has expanded it, or is about to.
  std::uint32_t is_wide;
};

/// Where a search stands. It lives on the device, so that levels follow without the host.
struct SearchState {
  Frontier frontier;
  /// The queue's end.
  std::uint32_t reached;
  /// How many pieces of hubs this level has listed.
  std::uint32_t pieces;
};

/// Some of a hub's arcs, for one block.
struct HubPiece {
  std::uint32_t begin;
  std::uint32_t end;
};

/// The device's twin of BreadthFirstSearch.
class DeviceSearch {
 public:
  /// Uploads the adjacency.
  DeviceSearch(Bus& bus, const GraphData& graph);

  /// `meanwhile` runs on the host while the first levels run on the device.
  std::size_t search_from(Span<const NodeId> roots, FunctionRef<void()> meanwhile);

  const DeviceBuffer<std::uint32_t>& hops() const { return hops_; }
  const DeviceBuffer<std::uint32_t>& offsets() const { return offsets_; }
  const DeviceBuffer<NodeId>& neighbours() const { return neighbours_; }

 private:
  void enqueue_levels(unsigned rounds);

  Bus& bus_;
  DeviceBuffer<std::uint32_t> offsets_;
  DeviceBuffer<NodeId> neighbours_;
  DeviceBuffer<std::uint32_t> hops_;
  DeviceBuffer<NodeId> queue_;
  /// Empty for a graph without hubs.
  DeviceBuffer<HubPiece> pieces_;
  DeviceBuffer<SearchState> state_;
  std::uint32_t reached_ = 0;
};

}  // namespace lgrass::detail
