#include "host/contest/search/depth_estimate.hpp"

#include <array>
#include <cmath>
#include <unordered_set>

namespace lgrass::detail {
namespace {

// A ball of radius r is taken to hold r^d nodes, where its last doubling gives the dimension d.
double depth_from(const GraphData& graph, NodeId centre) {
  constexpr std::size_t kMostArcs = 8192;
  std::vector<NodeId> queue{centre};
  std::unordered_set<NodeId> seen{centre};
  std::vector<double> within;
  std::size_t arcs = 0;
  for (std::size_t next = 0; next < queue.size();) {
    within.push_back(static_cast<double>(queue.size()));
    for (const std::size_t end = queue.size(); next < end && arcs <= kMostArcs; ++next) {
      const Span<const NodeId> around = graph.around(queue[next]);
      arcs += around.size();
      for (std::size_t k = 0; k < around.size() && arcs <= kMostArcs; ++k) {
        if (seen.insert(around[k]).second) queue.push_back(around[k]);
      }
    }
    if (arcs > kMostArcs) break;
  }
  const auto radius = static_cast<double>(within.size());
  if (arcs <= kMostArcs || within.size() < 4) return radius;
  const std::size_t half = within.size() / 2;
  const double dimension =
      std::log(within.back() / within[half - 1]) / std::log(radius / static_cast<double>(half));
  return radius *
         std::pow(static_cast<double>(graph.nodes) / within.back(), 1 / std::max(dimension, 1.0));
}

}  // namespace

double estimated_depth(const GraphData& graph) {
  std::array<double, 3> depths{};
  for (std::size_t k = 0; k < depths.size() && graph.nodes > 0; ++k)
    depths[k] = depth_from(graph, static_cast<NodeId>(std::size_t{graph.nodes} * (3 * k + 2) / 11));
  std::sort(depths.begin(), depths.end());
  return depths[1];
}

}  // namespace lgrass::detail
