// Greedy pairwise aggregation, after Notay, and Napov and Notay. The coarse level cannot represent
// the difference between two joined nodes, so the smoother must damp it. It does if their edge is
// heavy compared with the lighter node's mass, and that ratio is the edge's strength.
//
// In an expander no edge is strong, and pairing hardly reduces the number of edges. But small sets
// have high conductance there, so a node may safely aggregate all its neighbours at once: a star.
//
// Each block is paired independently. A node whose best edge leaves the block waits for a last
// serial sweep, so the aggregates do not depend on the threads.
#include "host/multilevel/levels/pairing.hpp"

namespace lgrass::detail {
namespace {

constexpr NodeId kFree = kNoNode;
constexpr double kLeastStrength = 0.2;
// The share of its mass that an unpaired node must have in an edge, to join that aggregate.
constexpr double kLeastShareToJoin = 0.25;
// A weakly connected aggregate carries a slow mode, which joining it to another would hide.
constexpr double kLeastLenientShare = 0.01;
constexpr std::uint32_t kLeastStarDegree = 14;

class Pairer {
 public:
  Pairer(const LevelGraph& graph, Span<const Aggregate> aggregates, Pass pass, Pairing& pairing)
      : graph_(graph),
        aggregates_(aggregates),
        pass_(pass),
        root_(pairing.root.data()),
        next_(pairing.next.data()),
        inverse_mass_(graph.size) {}

  void prepare(std::size_t node) {
    const double own = mass(node);
    inverse_mass_[node] = own > 0 ? 1 / own : 0;
    next_[node] = kNoNode;
    const bool is_kept_as_is = pass_ == Pass::late && !has_shrunk_less_than(node, 3);
    root_[node] = is_strongly_dominant(node) ? kUnaggregated
                  : is_kept_as_is            ? static_cast<NodeId>(node)
                                             : kFree;
  }

  bool is_free(std::size_t node) const { return root_[node] == kFree; }

  bool wants_star(std::size_t node) const {
    return pass_ == Pass::late && graph_.degree(node) >= kLeastStarDegree &&
           has_shrunk_less_than(node, 1.7) && has_high_conductance(node);
  }

  /// False if the node must wait for neighbours outside the block.
  bool pair(NodeId node, Range block) {
    const double own = inverse_mass_[node];
    const double* const inverse_mass = inverse_mass_.data();
    root_[node] = node;
    double best = 0;
    double best_free = 0;
    std::uint32_t to_partner = 0;
    const std::uint32_t end = graph_.ends[node];
    for (std::uint32_t arc = graph_.begins[node]; arc < end; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      const double strength = graph_.weights[arc] * (own + inverse_mass[other]);
      best = std::max(best, strength);
      const NodeId seen = other - block.begin < block.size() ? other : node;
      const double offered = strength * static_cast<double>(root_[seen] == kFree);
      // The margin keeps a lattice's pairs aligned where strengths differ only by rounding.
      to_partner = offered > 1.05 * best_free ? arc : to_partner;
      best_free = std::max(best_free, offered);
    }
    if (best_free > 0 && 2 * best_free >= best &&
        (best_free >= kLeastStrength || is_typical_edge(node, to_partner))) {
      join(graph_.neighbours[to_partner], node);
      return true;
    }
    if (block.size() < graph_.size && has_good_edge_outside(node, block, best)) {
      root_[node] = kFree;
      return false;
    }
    if (const NodeId target =
            heaviest_aggregated_neighbour(node, block, least_weight_to_join(node));
        target != kNoNode)
      join(node, root_[target]);
    return true;
  }

  /// False if the node has no free neighbour.
  bool make_star(NodeId node) {
    root_[node] = node;
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      if (is_free(other) && wants_star(other) && is_typical_edge(node, arc)) join(other, node);
    }
    if (next_[node] == kNoNode) root_[node] = kFree;
    return next_[node] != kNoNode;
  }

  /// Adds a node without free neighbours to a neighbouring star.
  void join_star(NodeId node) {
    root_[node] = node;
    const NodeId target =
        heaviest_aggregated_neighbour(node, {0, graph_.size}, mean_weight(node) / 2);
    if (target != kNoNode && wants_star(target)) join(node, root_[target]);
  }

 private:
  double mass(std::size_t node) const {
    return aggregates_.empty() ? graph_.diagonal(node) : aggregates_[node].mass;
  }

  bool is_strongly_dominant(std::size_t node) const {
    const double excess = graph_.excess(node);
    if (graph_.degree(node) == 0 && (aggregates_.empty() || excess <= 0)) return true;
    if (!(2 * excess > mass(node))) return false;
    // Weights of both signs can cancel.
    double magnitude = 0;
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc)
      magnitude += std::abs(graph_.weights[arc]);
    return 2 * magnitude < mass(node);
  }

  bool has_shrunk_less_than(std::size_t node, double factor) const {
    return factor * static_cast<double>(graph_.degree(node) + LevelGraph::kRowCost) >
           aggregates_[node].cost;
  }

  bool has_high_conductance(std::size_t node) const {
    return 2 * graph_.volumes[node] >= mass(node);
  }
  double mean_weight(std::size_t node) const { return graph_.volumes[node] / graph_.degree(node); }

  // An edge of about its ends' mean weight, which is weak only because their degrees are high.
  bool is_typical_edge(NodeId node, std::uint32_t arc) const {
    const NodeId other = graph_.neighbours[arc];
    return has_high_conductance(node) && has_high_conductance(other) &&
           2 * graph_.weights[arc] >= std::max(mean_weight(node), mean_weight(other));
  }

  double least_weight_to_join(NodeId node) const {
    if (pass_ == Pass::lenient)
      return std::max(mean_weight(node) / 2, kLeastLenientShare * mass(node) / graph_.degree(node));
    const double share = kLeastShareToJoin * mass(node);
    return has_high_conductance(node) ? std::min(share, 1.5 * mass(node) / graph_.degree(node))
                                      : share;
  }

  bool has_good_edge_outside(NodeId node, Range block, double best) const {
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      if (other - block.begin >= block.size() &&
          2 * graph_.weights[arc] * (inverse_mass_[node] + inverse_mass_[other]) >= best)
        return true;
    }
    return false;
  }

  NodeId heaviest_aggregated_neighbour(NodeId node, Range block, double least) const {
    NodeId target = kNoNode;
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      if (graph_.weights[arc] >= least && other - block.begin < block.size() &&
          root_[other] < kUnaggregated) {
        least = graph_.weights[arc];
        target = other;
      }
    }
    return target;
  }

  void join(NodeId node, NodeId root) {
    root_[node] = root;
    next_[node] = std::exchange(next_[root], node);
  }

  const LevelGraph& graph_;
  Span<const Aggregate> aggregates_;
  Pass pass_;
  NodeId* root_;
  NodeId* next_;
  Array<double> inverse_mass_;
};

// Fewer blocks than the smoother has, since pairs that cross between blocks are found serially.
std::size_t pairing_blocks(const LevelGraph& graph) {
  const std::size_t blocks = block_count(graph);
  return std::min(blocks, std::max<std::size_t>(8, blocks / 8));
}

}  // namespace

Pairing pair_up(const Team& team, const LevelGraph& graph, Span<const Aggregate> aggregates,
                Pass pass) {
  Pairing pairing{Array<NodeId>(graph.size), Array<NodeId>(graph.size),
                  blocks_of(team, graph, pairing_blocks(graph))};
  Pairer pairer(graph, aggregates, pass, pairing);
  team.for_each(graph.size, [&](std::size_t node) { pairer.prepare(node); });
  std::vector<std::vector<NodeId>> waiting(pairing.blocks.size());
  team.for_local_tasks(waiting.size(), [&](std::size_t index, std::size_t /*worker*/) {
    const Range block = pairing.blocks[index];
    std::vector<NodeId> own;
    for (auto node = static_cast<NodeId>(block.begin); node < block.end; ++node) {
      graph.prefetch_row(std::min<std::size_t>(node + kNodesAhead, block.end - 1));
      if (pairer.is_free(node) && (pairer.wants_star(node) || !pairer.pair(node, block)))
        own.push_back(node);
    }
    waiting[index] = std::move(own);
  });
  for (const std::vector<NodeId>& nodes : waiting) {
    for (const NodeId node : nodes) {
      if (!pairer.is_free(node)) continue;
      if (!pairer.wants_star(node)) {
        pairer.pair(node, {0, graph.size});
      } else if (pairer.make_star(node)) {
        pairing.has_stars = true;
      } else {
        pairer.join_star(node);
      }
    }
  }
  pairing.has_stars |= pass == Pass::lenient;
  return pairing;
}

}  // namespace lgrass::detail
