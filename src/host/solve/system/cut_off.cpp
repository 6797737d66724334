#include "host/solve/system/cut_off.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

// Single linkage: clusters are joined along the edges by falling weight, so the edge that joins a
// cluster to another is its heaviest tie.
class Linkage {
 public:
  Linkage(const System& system, double share)
      : system_(system),
        share_(share),
        sets_(system.laplacian.size()),
        clusters_(system.laplacian.size()),
        next_member_(system.laplacian.size()) {
    for (NodeId node = 0; node < clusters_.size(); ++node) {
      const bool is_meant = !system.is_excess_rounding(node, system.precision);
      const double excess = system.laplacian.excess[node];
      clusters_[node] = {node,   node,        node, 1, is_meant ? std::max(excess, 0.0) : 0,
                         excess, volume(node)};
    }
  }

  void join(const Edge& edge) {
    const NodeId a = sets_.find(edge.u);
    const NodeId b = sets_.find(edge.v);
    if (a == b) return;
    for (const NodeId leader : {a, b}) {
      Cluster& own = clusters_[leader];
      if (!is_cut_off(own, edge.weight) || is_own_mirror(leader)) continue;
      found_.push_back(own);
      own.ground = HUGE_VAL;
    }
    const Cluster front = clusters_[a];
    const Cluster back = clusters_[b];
    next_member_[front.last] = back.first;
    sets_.unite(a, b);
    clusters_[sets_.find(a)] = {heavier(front.heaviest, back.heaviest),
                                front.first,
                                back.last,
                                front.members + back.members,
                                front.ground + back.ground,
                                front.excess + back.excess,
                                front.mass + back.mass};
  }

  CutOff result() {
    const Components& components = system_.components;
    const auto component_of = [&](const Cluster& own) { return components.of(own.first); };
    std::sort(found_.begin(), found_.end(), [&](const Cluster& a, const Cluster& b) {
      return std::tuple(component_of(a), b.members, a.first) <
             std::tuple(component_of(b), a.members, b.first);
    });
    CutOff cut;
    for (std::size_t i = 0; i < found_.size(); ++i) {
      const std::size_t component = component_of(found_[i]);
      const bool is_main_part =
          components.is_singular(component) && (i == 0 || component_of(found_[i - 1]) != component);
      const bool is_last = i + 1 == found_.size() || component_of(found_[i + 1]) != component;
      if (is_main_part && is_last) continue;
      cut.anchors.push_back(found_[i].heaviest);
      NodeId member = found_[i].first;
      for (std::size_t left = is_main_part ? 0 : found_[i].members; left > 0; --left) {
        if (member < system_.size) cut.rows.push_back(member);
        member = next_member_[member];
      }
    }
    std::sort(cut.rows.begin(), cut.rows.end());
    return cut;
  }

 private:
  struct Cluster {
    NodeId heaviest;
    /// The ends of the list of its members.
    NodeId first;
    NodeId last;
    std::uint32_t members;
    /// The excess that is no rounding. It is infinite once a part was found, so none is found
    /// twice.
    double ground;
    /// The sums of the excess as it is given, and of the volumes.
    double excess;
    double mass;
  };

  // Where the rounding of floats happens to ground a cluster well, the given matrix can be solved.
  bool is_cut_off(const Cluster& cluster, double tie) const {
    return tie + cluster.ground < share_ * volume(cluster.heaviest) &&
           tie + cluster.excess < Precision::kAlwaysResolved * cluster.mass;
  }

  double volume(NodeId node) const { return system_.laplacian.volumes[node]; }

  // A cluster and its mirror in a double cover choose mirrored nodes.
  NodeId heavier(NodeId a, NodeId b) const {
    return std::pair(volume(a), a % system_.size) > std::pair(volume(b), b % system_.size) ? a : b;
  }

  // A constant on such a cluster is not antisymmetric, so it stands for no vector of the caller's.
  bool is_own_mirror(NodeId leader) {
    const auto mirror = static_cast<NodeId>((leader + system_.size) % clusters_.size());
    return system_.is_doubled() && sets_.find(mirror) == leader;
  }

  const System& system_;
  double share_;
  DisjointSets sets_;
  /// By leader.
  std::vector<Cluster> clusters_;
  std::vector<NodeId> next_member_;
  std::vector<Cluster> found_;
};

}  // namespace

CutOff find_cut_off(const Team& team, const System& system, double share) {
  const GraphData& graph = system.graph.data();
  if (graph.min_weight >= share * graph.max_degree * graph.max_weight) return {};
  // No heavier edge can be the tie of such a cluster, so only the lighter ones need sorting.
  const double light =
      share * largest_of(team, graph.nodes, [&](std::size_t node) { return graph.volumes[node]; });
  Linkage linkage(system, share);
  std::vector<Edge> light_edges;
  for (EdgeId id = 0; id < graph.edges(); ++id) {
    poll_hooks_at(id);
    const Edge edge{graph.ends[id].u, graph.ends[id].v, graph.weights[id]};
    if (edge.weight < light) {
      light_edges.push_back(edge);
    } else {
      linkage.join(edge);
    }
  }
  std::stable_sort(light_edges.begin(), light_edges.end(),
                   [](const Edge& a, const Edge& b) { return a.weight > b.weight; });
  for (const Edge& edge : light_edges) linkage.join(edge);
  return linkage.result();
}

System without_rounding(const Team& team, const System& system, Span<const NodeId> anchors) {
  const Laplacian& given = system.laplacian;
  // Rounding errs both ways, so the most negative excess bounds the positive ones that are
  // rounding.
  const double shortfall = system.survey.most_shortfall;
  Array<double> excess(given.size());
  team.for_each(excess.size(), [&](std::size_t row) {
    const bool is_rounding = system.is_excess_rounding(row, system.precision) ||
                             given.excess[row] <= 2 * shortfall * given.volumes[row];
    excess[row] = is_rounding ? 0 : given.excess[row];
  });
  for (const NodeId anchor : anchors) excess[anchor] += given.volumes[anchor];
  return {team, system, system.graph, {team, system.graph, excess}};
}

}  // namespace lgrass::detail
