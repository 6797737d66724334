#include "host/spectral/thin/thinner.hpp"

#include "host/runtime/disjoint_sets.hpp"
#include "host/spectral/sample/degrees.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kFirstEdgesPerNode = 16;
constexpr std::size_t kEdgesPerNode = 24;
// With fewer, the noise of thinning shows in the result.
constexpr std::size_t kEdgesPerKept = 6;
constexpr std::size_t kLeastEdgesPerNode = 20;
// The sum of the estimated leverages, over what it would be if the pool had missed nothing.
constexpr double kMostExcess = 1.4;
constexpr std::size_t kMostRounds = 8;

}  // namespace

std::size_t thinned_size(std::size_t nodes, std::size_t kept) {
  return std::max(kEdgesPerNode * nodes, kEdgesPerKept * kept);
}

std::size_t least_thinned_size(std::size_t nodes, std::size_t kept) {
  return std::max(kLeastEdgesPerNode * nodes, 2 * kept);
}

DrawRule Thinner::first_rule(std::uint64_t seed) {
  return {Random(seed).at(0), SIZE_MAX, 1.0 / kFirstEdgesPerNode};
}

Thinner::Thinner(const Team& team, std::uint64_t seed, std::size_t wanted, Estimate degrees,
                 const Draw& first)
    : seed_(seed),
      wanted_(wanted),
      by_pair_(first.rule.by_pair),
      nodes_with_edges_(degrees.nodes_with_edges()),
      offered_volumes_(degrees.volumes.begin(), degrees.volumes.end()) {
  rounds_.push_back({std::move(degrees), first.threshold});
  add_to_pool(team, first);
}

DrawRule Thinner::rule() const {
  return {Random(seed_).at(2 * rounds_.size()), wanted_, least_threshold_, by_pair_};
}

// A draw that starts from 0 takes in several times its capacity before its threshold has risen. The
// leverages mostly sum to more than the nodes, and the pool shows whether that holds here.
double Thinner::safe_threshold(const Team& team) const {
  const auto wanted = static_cast<double>(wanted_);
  const double threshold = 0.85 * static_cast<double>(nodes_with_edges_) / wanted;
  const double expected = sum_of(team, pool_.size(), [&](std::size_t i) {
    return estimate().chance(pool_[i], threshold) / chances_[i];
  });
  return expected > 1.1 * wanted ? threshold : 0;
}

bool Thinner::missed_little(const Draw& draw) const {
  const double sum = draw.threshold * static_cast<double>(wanted_);
  return draw.threshold == 0 || (sum <= kMostExcess * probed_.expected_sum && joins_all(draw));
}

bool Thinner::is_last(const Draw& draw) const {
  return rounds_.size() == kMostRounds || missed_little(draw);
}

bool Thinner::stands_for_graph(const Draw& last) const {
  return last.threshold == 0 || (probed_.is_sound && missed_little(last));
}

void Thinner::learn_from(const Team& team, Draw draw) {
  draw.rule.capacity = kFirstEdgesPerNode * nodes_with_edges_;
  draw.trim(team, estimate());
  draw.edges.shrink(draw.edges.size());
  rounds_.back().threshold = draw.threshold;
  add_to_pool(team, draw);
}

std::size_t Thinner::bytes_to_learn() const {
  constexpr std::size_t kBytesPerEdge = 120;
  return kBytesPerEdge * (pool_.size() + kFirstEdgesPerNode * nodes_with_edges_);
}

// An edge's weight is divided by the sum of its chances in all the draws, as in multiple importance
// sampling. So what one round has found is not lost in the next.
void Thinner::add_to_pool(const Team& team, const Draw& draw) {
  const std::size_t known = pool_.size();
  pool_.resize(known + draw.edges.size());
  chances_.resize(pool_.size());
  team.for_each(pool_.size(), [&](std::size_t i) {
    if (i >= known) {
      const DrawnEdge& edge = draw.edges[i - known];
      pool_[i] = {edge.u, edge.v, draw.magnitude(edge)};
      chances_[i] = 0;
    }
    for (std::size_t round = i < known ? rounds_.size() - 1 : 0; round < rounds_.size(); ++round)
      chances_[i] += rounds_[round].estimate.chance(pool_[i], rounds_[round].threshold);
  });
  Estimate next = estimate_by(volumes_without_repeats(draw));
  probed_ = probe_sample(team, pool_, chances_, Random(seed_).at(2 * rounds_.size() + 1), next);
  rounds_.push_back({std::move(next)});
  least_threshold_ = safe_threshold(team);
}

// A draw by pair shows how often a node's pairs are given on average. That is exact if all are
// given equally often. A degree that is still far above what the draw suggests has a pair that is
// given very often, and was not drawn.
std::vector<double> Thinner::volumes_without_repeats(const Draw& draw) const {
  constexpr double kBeyondChance = 3;
  std::vector<double> volumes = offered_volumes_;
  if (!by_pair_) return volumes;
  std::vector<Block<2>> sums(volumes.size());
  for (const DrawnEdge& edge : draw.edges) {
    const double stands_for = 1 / estimate().chance({edge.u, edge.v, 1}, draw.threshold);
    for (const NodeId end : {edge.u, edge.v}) sums[end] += {{stands_for, stands_for * edge.weight}};
  }
  for (std::size_t node = 0; node < volumes.size(); ++node) {
    const auto [pairs, offers] = sums[node].lane;
    if (pairs > 0)
      volumes[node] =
          volumes[node] > kBeyondChance * offers ? pairs : volumes[node] * (pairs / offers);
  }
  return volumes;
}

bool Thinner::joins_all(const Draw& draw) const {
  const std::size_t nodes = offered_volumes_.size();
  DisjointSets sets(nodes);
  for (const DrawnEdge& edge : draw.edges) sets.unite(edge.u, edge.v);
  constexpr NodeId kNone = ~NodeId{0};
  std::vector<NodeId> leaders(nodes, kNone);
  for (NodeId node = 0; node < nodes; ++node) {
    if (offered_volumes_[node] == 0) continue;
    const NodeId other = std::exchange(leaders[estimate().component(node)], sets.find(node));
    if (other != kNone && other != sets.find(node)) return false;
  }
  return true;
}

Array<double> Thinner::weigh(const Team& team, const Draw& draw) const {
  constexpr int kSweeps = 20;
  const std::vector<double> volumes = volumes_without_repeats(draw);
  const Array<Edge> edges(draw.edges.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    const Edge own{draw.edges[i].u, draw.edges[i].v, draw.magnitude(draw.edges[i])};
    edges[i] = {own.u, own.v,
                std::min({own.weight / estimate().chance(own, draw.threshold), volumes[own.u],
                          volumes[own.v]})};
  });
  const Array<double> scales = degree_scales(team, Laplacian(volumes.size(), edges, {}), volumes,
                                             draw.threshold > 0 ? kSweeps : 0);
  Array<double> weights(edges.size());
  team.for_each(edges.size(), [&](std::size_t i) {
    const double scaled = edges[i].weight * (scales[edges[i].u] * scales[edges[i].v]);
    weights[i] = std::isnormal(scaled) ? scaled : edges[i].weight;
  });
  return weights;
}

}  // namespace lgrass::detail
