// A thread for each edge. The arithmetic is the host's own code, compiled without fused
// multiply-adds; IEEE division and multiplication round the same on both sides.
#include "device/edge_kernels.hpp"
#include "device/launch.cuh"

namespace lgrass::detail {
namespace {

struct KeyByEffectiveness {
  EffectivenessView effectiveness;
  std::uint64_t* keys;
  EdgeId* edges;

  __device__ void operator()(std::size_t edge) const {
    keys[edge] = effectiveness.key(edge);
    edges[edge] = static_cast<EdgeId>(edge);
  }
};

struct KeyByScore {
  ScoreView scores;
  LcaView lca;
  const EdgeId* edges;
  std::uint64_t* keys;

  __device__ void operator()(std::size_t i) const { keys[i] = scores.keyed(edges[i], lca).key; }
};

// Finding the LCA again is cheaper than carrying it through the sort.
struct AddLca {
  ScoreView scores;
  LcaView lca;
  const EdgeId* edges;
  EdgeAndLca* out;

  __device__ void operator()(std::size_t i) const {
    const Candidate placed = scores.candidate(edges[i], kTop);
    out[i] = {placed.edge, lca(placed.u, placed.v)};
  }
};

}  // namespace

DeviceKeys effectiveness_keys(Gpu& gpu, const EffectivenessView& effectiveness, std::size_t edges) {
  DeviceKeys items;
  items.keys = {gpu, edges};
  items.edges = {gpu, edges};
  launch_for_each(gpu, edges,
                  KeyByEffectiveness{effectiveness, items.keys.data(), items.edges.data()},
                  "computing effectiveness");
  return items;
}

DeviceKeys score_keys(Gpu& gpu, const ScoreView& scores, const LcaView& lca,
                      DeviceBuffer<EdgeId> edges) {
  DeviceKeys items;
  items.keys = {gpu, edges.size()};
  items.edges = std::move(edges);
  launch_for_each(gpu, items.edges.size(),
                  KeyByScore{scores, lca, items.edges.data(), items.keys.data()},
                  "computing resistances");
  return items;
}

DeviceBuffer<EdgeAndLca> with_lcas(Gpu& gpu, const ScoreView& scores, const LcaView& lca,
                                   const DeviceBuffer<EdgeId>& edges) {
  DeviceBuffer<EdgeAndLca> out(gpu, edges.size());
  launch_for_each(gpu, edges.size(), AddLca{scores, lca, edges.data(), out.data()},
                  "finding common ancestors");
  return out;
}

}  // namespace lgrass::detail
