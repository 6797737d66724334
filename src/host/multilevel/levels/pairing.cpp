// Greedy pairing, after Notay, and Napov and Notay. Joining two nodes loses the mode in which they
// differ, and the smoother must take that over. It can if their edge is heavy beside the lighter
// one's mass: that ratio is the edge's strength.
//
// In an expander no edge is strong, and pairs leave as many edges as there were. But there any few
// nodes have most of their weight to the outside, so no slow mode lives on them, and a node may
// take all its neighbours at once: a star.
//
// Each block is paired by itself. A node whose best edge leaves the block waits for a last sweep on
// one thread, so the groups do not depend on the threads.
#include "host/multilevel/levels/pairing.hpp"

namespace lgrass::detail {
namespace {

constexpr NodeId kFree = kNoNode;
constexpr double kLeastStrength = 0.2;
// For a node that finds no mate, and joins a group that is already there.
constexpr double kLeastShareForHost = 0.25;
// A group that hardly touches the rest has a slow mode, and joining it to a host would hide that.
constexpr double kLeastLenientShare = 0.01;
constexpr std::uint32_t kLeastStarDegree = 14;

class Pairer {
 public:
  Pairer(const LevelGraph& graph, Span<const Group> groups, Pass pass, Pairing& pairing)
      : graph_(graph),
        groups_(groups),
        pass_(pass),
        leader_(pairing.leader.data()),
        next_(pairing.next.data()),
        inverse_mass_(graph.size) {}

  void prepare(std::size_t node) {
    const double own = mass(node);
    inverse_mass_[node] = own > 0 ? 1 / own : 0;
    next_[node] = kNoNode;
    const bool rests = pass_ == Pass::late && !has_shrunk_less_than(node, 3);
    leader_[node] = is_settled(node) ? kSettled : rests ? static_cast<NodeId>(node) : kFree;
  }

  bool is_free(std::size_t node) const { return leader_[node] == kFree; }

  bool wants_star(std::size_t node) const {
    return pass_ == Pass::late && graph_.degree(node) >= kLeastStarDegree &&
           has_shrunk_less_than(node, 1.7) && is_open(node);
  }

  /// False if the node must wait for neighbours outside the block.
  bool pair(NodeId node, Range block) {
    const double own = inverse_mass_[node];
    const double* const inverse_mass = inverse_mass_.data();
    leader_[node] = node;
    double best = 0;
    double best_free = 0;
    std::uint32_t to_mate = 0;
    const std::uint32_t end = graph_.ends[node];
    for (std::uint32_t arc = graph_.begins[node]; arc < end; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      const double strength = graph_.weights[arc] * (own + inverse_mass[other]);
      best = std::max(best, strength);
      const NodeId seen = other - block.begin < block.size() ? other : node;
      const double offered = strength * static_cast<double>(leader_[seen] == kFree);
      // The margin keeps a lattice's pairs in line where strengths tie but for rounding.
      to_mate = offered > 1.05 * best_free ? arc : to_mate;
      best_free = std::max(best_free, offered);
    }
    if (best_free > 0 && 2 * best_free >= best &&
        (best_free >= kLeastStrength || is_ordinary(node, to_mate))) {
      join(graph_.neighbours[to_mate], node);
      return true;
    }
    if (block.size() < graph_.size && has_good_edge_outside(node, block, best)) {
      leader_[node] = kFree;
      return false;
    }
    if (const NodeId host = heaviest_host(node, block, least_for_host(node)); host != kNoNode)
      join(node, leader_[host]);
    return true;
  }

  /// False if no neighbour is free for it.
  bool make_star(NodeId node) {
    leader_[node] = node;
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      if (is_free(other) && wants_star(other) && is_ordinary(node, arc)) join(other, node);
    }
    if (next_[node] == kNoNode) leader_[node] = kFree;
    return next_[node] != kNoNode;
  }

  /// For a node that found no neighbour free.
  void join_star(NodeId node) {
    leader_[node] = node;
    const NodeId host = heaviest_host(node, {0, graph_.size}, mean_weight(node) / 2);
    if (host != kNoNode && wants_star(host)) join(node, leader_[host]);
  }

 private:
  double mass(std::size_t node) const {
    return groups_.empty() ? graph_.diagonal(node) : groups_[node].mass;
  }

  bool is_settled(std::size_t node) const {
    const double excess = graph_.excess(node);
    if (graph_.degree(node) == 0 && (groups_.empty() || excess <= 0)) return true;
    if (!(2 * excess > mass(node))) return false;
    // Weights of both signs can cancel.
    double magnitude = 0;
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc)
      magnitude += std::abs(graph_.weights[arc]);
    return 2 * magnitude < mass(node);
  }

  bool has_shrunk_less_than(std::size_t node, double factor) const {
    return factor * static_cast<double>(graph_.degree(node) + LevelGraph::kRowCost) >
           groups_[node].cost;
  }

  bool is_open(std::size_t node) const { return 2 * graph_.volumes[node] >= mass(node); }
  double mean_weight(std::size_t node) const { return graph_.volumes[node] / graph_.degree(node); }

  // Such an edge is weak only because its ends have so many.
  bool is_ordinary(NodeId node, std::uint32_t arc) const {
    const NodeId other = graph_.neighbours[arc];
    return is_open(node) && is_open(other) &&
           2 * graph_.weights[arc] >= std::max(mean_weight(node), mean_weight(other));
  }

  double least_for_host(NodeId node) const {
    if (pass_ == Pass::lenient)
      return std::max(mean_weight(node) / 2, kLeastLenientShare * mass(node) / graph_.degree(node));
    const double share = kLeastShareForHost * mass(node);
    return is_open(node) ? std::min(share, 1.5 * mass(node) / graph_.degree(node)) : share;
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

  NodeId heaviest_host(NodeId node, Range block, double least) const {
    NodeId host = kNoNode;
    for (std::uint32_t arc = graph_.begins[node]; arc < graph_.ends[node]; ++arc) {
      const NodeId other = graph_.neighbours[arc];
      if (graph_.weights[arc] >= least && other - block.begin < block.size() &&
          leader_[other] < kSettled) {
        least = graph_.weights[arc];
        host = other;
      }
    }
    return host;
  }

  void join(NodeId node, NodeId leader) {
    leader_[node] = leader;
    next_[node] = std::exchange(next_[leader], node);
  }

  const LevelGraph& graph_;
  Span<const Group> groups_;
  Pass pass_;
  NodeId* leader_;
  NodeId* next_;
  Array<double> inverse_mass_;
};

// Fewer than for smoothing, since a pair that crosses between two must wait.
std::size_t pairing_blocks(const LevelGraph& graph) {
  const std::size_t blocks = block_count(graph);
  return std::min(blocks, std::max<std::size_t>(8, blocks / 8));
}

}  // namespace

Pairing pair_up(const Team& team, const LevelGraph& graph, Span<const Group> groups, Pass pass) {
  Pairing pairing{Array<NodeId>(graph.size), Array<NodeId>(graph.size),
                  blocks_of(team, graph, pairing_blocks(graph))};
  Pairer pairer(graph, groups, pass, pairing);
  team.for_each(graph.size, [&](std::size_t node) { pairer.prepare(node); });
  std::vector<std::vector<NodeId>> waiting(pairing.blocks.size());
  team.for_own_tasks(waiting.size(), [&](std::size_t index, std::size_t /*worker*/) {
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
