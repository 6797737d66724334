// The stages after the search. Every pointer and view here is to device memory.
#pragma once

#include <memory>

#include "device/primitives/primitives.hpp"
#include "host/contest/rank/ranked_edges.hpp"
#include "host/contest/tree/effectiveness.hpp"
#include "host/contest/tree/lca_index.hpp"

namespace lgrass::detail {

// edges.cu

/// In edge order.
DeviceBuffer<Ends> ends_from_adjacency(Gpu& gpu, const Indices& offsets, const Indices& neighbours);
DeviceBuffer<NodeTerms> node_terms(Gpu& gpu, const Indices& offsets, const Indices& hops);

// forest.cu

struct DeviceForest {
  /// By EdgeId: 1 for the tree's edges.
  DeviceBuffer<std::uint8_t> contains;
  Indices in_edge_order;
};

DeviceForest boruvka_forest(Bus& bus, const EffectivenessView& effectiveness, std::size_t nodes,
                            std::size_t edges, std::size_t tree_edges);
Indices in_kruskal_order(Bus& bus, const EffectivenessView& effectiveness, const Indices& edges);

// rooting.cu

/// As RootedForest, but children come in no fixed order, which the result does not depend on.
struct DeviceTree {
  Indices place_of;
  DeviceBuffer<TreeNode> nodes;
  /// Of the edge to the parent, until the host has summed them.
  DeviceBuffer<double> resistance;
};

DeviceTree root_forest(Gpu& gpu, const Ends* ends, const double* weights, const Indices& roots,
                       const Indices& tree_edges);

// lca.cu

struct DeviceLca {
  DeviceBuffer<LcaEntry> entries;
  DeviceBuffer<Lineal> table;

  LcaView view() const {
    return {entries.data(), table.data(), divide_up(entries.size(), kLcaBlock)};
  }
};

DeviceLca lca_index(Gpu& gpu, const DeviceBuffer<TreeNode>& nodes);
Indices depths_of(Gpu& gpu, const DeviceBuffer<TreeNode>& nodes);

// ranking.cu

struct RankingInputs {
  ScoreView scores;
  LcaView lca;
  /// By place.
  const std::uint32_t* depths;
  EffectivenessView effectiveness;
  const std::uint8_t* in_tree;
};

/// What the inputs point to must outlive it.
std::unique_ptr<RankedEdges> device_ranking(const Team& team, Bus& bus, const RankingInputs& inputs,
                                            std::size_t nodes, std::size_t edges,
                                            std::size_t off_tree);

// thinning.cu

struct ThinningInputs {
  RankingInputs ranking;
  std::size_t places;
  std::size_t edges;
  /// By EdgeId, as is the next.
  const Place* lcas;
  const std::uint32_t* ceilings;
};

/// `edges` are a stretch of the ranking in any order, which is kept, and `recovered` are all the
/// recovered edges before it, in the host's memory. Leaves out some that are covered.
Indices thinned(Bus& bus, const ThinningInputs& in, Span<const Candidate> recovered,
                const Indices& edges);

}  // namespace lgrass::detail
