#include "host/factor/elimination.hpp"

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

constexpr std::uint32_t kGone = ~std::uint32_t{0};

// Edges whose ends can be moved. End 2i is edge i's u, and end 2i + 1 its v. A node knows the XOR
// of its ends, which is its one end once it is a leaf; so trees need no adjacency lists.
class Network {
 public:
  struct Node {
    std::uint32_t degree;
    std::uint32_t ends;
  };

  Network(std::size_t count, Span<const Edge> given, std::vector<double> diagonal, Elimination& out)
      : nodes(count), edges(given.size()), excess(std::move(diagonal)), out_(out) {
    std::fill(nodes.begin(), nodes.end(), Node{});
    std::copy(given.begin(), given.end(), edges.begin());
    for (std::uint32_t end = 0; end < 2 * edges.size(); ++end) {
      ++nodes[node_at(end)].degree;
      nodes[node_at(end)].ends ^= end;
    }
  }

  NodeId& node_at(std::uint32_t end) { return end % 2 == 0 ? edges[end / 2].u : edges[end / 2].v; }
  bool is_live(std::uint32_t end) const { return edges[end / 2].weight >= 0; }

  /// Takes out the node if it is a leaf or alone, and then each neighbour that this leaves so.
  void peel(NodeId node) {
    while (nodes[node].degree == 1) {
      const std::uint32_t end = nodes[node].ends;
      const NodeId next = node_at(end ^ 1);
      eliminate(node, {next, node}, {cut(end), 0});
      node = next;
    }
    if (nodes[node].degree == 0) eliminate(node, {node, node}, {0, 0});
  }

  /// Joins the two edges of a node of degree 2 in series. Returns the end that has moved.
  std::uint32_t splice(NodeId node, std::uint32_t end) {
    const std::uint32_t other = nodes[node].ends ^ end;
    const NodeId a = node_at(end ^ 1);
    const NodeId b = node_at(other ^ 1);
    const double to_a = edges[end / 2].weight;
    const double to_b = cut(other);
    if (a == b) {
      eliminate(node, {a, node}, {cut(end) + to_b, 0});
      return kGone;
    }
    edges[end / 2].weight = to_a * eliminate(node, {a, b}, {to_a, to_b}).share[1];
    node_at(end) = b;
    ++nodes[b].degree;
    nodes[b].ends ^= end;
    return end;
  }

  double excess_at(NodeId node) const { return excess.empty() ? 0 : excess[node]; }

  Array<Node> nodes;
  Array<Edge> edges;
  std::vector<double> excess;

 private:
  // Removes the edge from its far node, and returns its weight.
  double cut(std::uint32_t end) {
    Node& far = nodes[node_at(end ^ 1)];
    --far.degree;
    far.ends ^= end ^ 1;
    return std::exchange(edges[end / 2].weight, -1);
  }

  Elimination::Step eliminate(NodeId node, std::array<NodeId, 2> neighbour,
                              std::array<double, 2> weight) {
    const double own_excess = excess_at(node);
    const double pivot = weight[0] + weight[1] + own_excess;
    const double inverse = pivot > 0 ? 1 / pivot : 0;
    // A leaf's share is exactly 1, so that no current leaks.
    const Elimination::Step step{
        node,
        neighbour,
        {weight[0] == pivot ? (pivot > 0 ? 1 : 0) : weight[0] * inverse, weight[1] * inverse},
        inverse};
    if (own_excess != 0) {
      excess[neighbour[0]] += step.share[0] * own_excess;
      excess[neighbour[1]] += step.share[1] * own_excess;
    }
    nodes[node].degree = kGone;
    poll_hooks_at(out_.steps.size());
    out_.steps.push_back(step);
    out_.nonzeros += 1 + (neighbour[0] != node ? 1 : 0) + (neighbour[1] != node ? 1 : 0);
    return step;
  }

  Elimination& out_;
};

}  // namespace

Elimination::Elimination(std::size_t nodes, Span<const Edge> edges, std::vector<double> excess,
                         bool is_dominant)
    : steps(nodes) {
  steps.resize(0);
  if (!is_dominant) {
    core_nodes.resize(nodes);
    std::iota(core_nodes.begin(), core_nodes.end(), 0);
    core_edges.assign(edges.begin(), edges.end());
    core_excess = std::move(excess);
    return;
  }
  Network network(nodes, edges, std::move(excess), *this);
  for (NodeId node = 0; node < nodes; ++node) network.peel(node);
  // Given one end at a node of degree 2, the XOR gives the other. A cycle that closes may leave new
  // nodes of degree 2 behind the sweep; they stay in the core.
  for (std::uint32_t end = 0; end < 2 * edges.size(); ++end) {
    while (network.is_live(end) && network.nodes[network.node_at(end)].degree == 2) {
      const NodeId far = network.node_at(end ^ 1);
      if (network.splice(network.node_at(end), end) == kGone) network.peel(far);
    }
  }
  for (NodeId node = 0; node < nodes; ++node) {
    if (network.nodes[node].degree == kGone) continue;
    network.nodes[node].ends = static_cast<std::uint32_t>(core_nodes.size());
    core_nodes.push_back(node);
    core_excess.push_back(network.excess_at(node));
  }
  for (const Edge& edge : network.edges) {
    if (edge.weight >= 0)
      core_edges.push_back({network.nodes[edge.u].ends, network.nodes[edge.v].ends, edge.weight});
  }
}

}  // namespace lgrass::detail
