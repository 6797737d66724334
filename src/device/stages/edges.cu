// Edge order is by the larger end, so a node's neighbours below it are its edges, in order. The
// list of edges therefore need not cross the bus.
#include "device/primitives/search.cuh"
#include "device/primitives/thrust.cuh"
#include "device/stages/kernels.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kListing = "listing the edges";

struct CountOwnEdges {
  const std::uint32_t* offsets;
  const NodeId* neighbours;
  __device__ std::uint32_t operator()(std::size_t node) const {
    const std::uint32_t first = offsets[node];
    return count_below(neighbours + first, offsets[node + 1] - first, static_cast<NodeId>(node));
  }
};

// Each stride of edges is searched for once, which leaves the others a short way.
constexpr std::uint32_t kStride = 128;

struct OwnerOfStride {
  const EdgeId* first_edges;
  std::uint32_t nodes;
  __device__ NodeId operator()(std::size_t stride) const {
    return count_below(first_edges, nodes, static_cast<EdgeId>(stride * kStride + 1)) - 1;
  }
};

struct EndsOf {
  const std::uint32_t* offsets;
  const NodeId* neighbours;
  const EdgeId* first_edges;
  const NodeId* owners;
  __device__ Ends operator()(std::size_t i) const {
    const auto edge = static_cast<EdgeId>(i);
    const NodeId least = owners[edge / kStride];
    const NodeId v =
        least + count_below(first_edges + least + 1, owners[edge / kStride + 1] - least, edge + 1);
    return {neighbours[offsets[v] + (edge - first_edges[v])], v};
  }
};

struct TermsOf {
  const std::uint32_t* offsets;
  const std::uint32_t* hops;
  __device__ NodeTerms operator()(std::size_t node) const {
    return {hops[node], offsets[node + 1] - offsets[node]};
  }
};

}  // namespace

DeviceBuffer<Ends> ends_from_adjacency(Gpu& gpu, const Indices& offsets,
                                       const Indices& neighbours) {
  const auto nodes = static_cast<std::uint32_t>(offsets.size() - 1);
  const Indices first_edges =
      tabulated<EdgeId>(gpu, nodes, CountOwnEdges{offsets.data(), neighbours.data()}, kListing);
  exclusive_sum(gpu, first_edges);
  const std::size_t edges = neighbours.size() / 2;
  const Indices owners = tabulated<NodeId>(gpu, edges / kStride + 2,
                                           OwnerOfStride{first_edges.data(), nodes}, kListing);
  return tabulated<Ends>(
      gpu, edges, EndsOf{offsets.data(), neighbours.data(), first_edges.data(), owners.data()},
      kListing);
}

DeviceBuffer<NodeTerms> node_terms(Gpu& gpu, const Indices& offsets, const Indices& hops) {
  return tabulated<NodeTerms>(gpu, hops.size(), TermsOf{offsets.data(), hops.data()}, kListing);
}

}  // namespace lgrass::detail
