// After Afforest (Sutton, Ben-Nun and Barak): two edges a node already join most of a large
// component, and the other edges of its nodes need not be looked at.
#include "host/graph/parts.hpp"

#include <functional>

#include "host/runtime/disjoint_sets.hpp"

namespace lgrass::detail {
namespace {

NodeId likely_largest(const SharedSets& sets, std::size_t nodes) {
  constexpr std::size_t kSamples = 63;
  std::array<NodeId, kSamples> leaders{};
  for (std::size_t i = 0; i < kSamples; ++i)
    leaders[i] = sets.find(static_cast<NodeId>(nodes * i / kSamples));
  std::sort(leaders.begin(), leaders.end());
  return leaders[kSamples / 2];
}

}  // namespace

Parts::Parts(const Team& team, Span<const std::uint32_t> offsets, Span<const NodeId> neighbours)
    : nodes_(offsets.empty() ? 0 : offsets.size() - 1) {
  if (nodes_ == 0) return;
  const SharedSets sets(team, nodes_);
  const auto join = [&](std::size_t node, std::size_t arc) {
    sets.unite(static_cast<NodeId>(node), neighbours[arc], std::less<>());
  };
  team.for_each(nodes_, [&](std::size_t node) {
    const std::size_t end = std::min(offsets[node + 1], offsets[node] + 2);
    for (std::size_t arc = offsets[node]; arc < end; ++arc) join(node, arc);
  });
  const NodeId largest = likely_largest(sets, nodes_);
  team.for_each(nodes_, [&](std::size_t node) {
    if (sets.find(static_cast<NodeId>(node)) == sets.find(largest)) return;
    for (std::size_t arc = offsets[node] + 2; arc < offsets[node + 1]; ++arc) join(node, arc);
  });

  const auto leads = [&](std::size_t node) { return sets.leads(static_cast<NodeId>(node)); };
  const auto leaders_in = [&](Range range) {
    std::size_t found = 0;
    for (std::size_t node = range.begin; node < range.end; ++node) found += leads(node) ? 1 : 0;
    return found;
  };
  const std::vector<std::size_t> counts = team.map_ranges(nodes_, leaders_in);
  count_ = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  if (count_ == 1) return;
  label_ = Array<std::uint32_t>(nodes_);
  team.scan_ranges(nodes_, leaders_in, [&](Range range, std::size_t next) {
    for (std::size_t node = range.begin; node < range.end; ++node) {
      if (leads(node)) label_[node] = static_cast<std::uint32_t>(next++);
    }
  });
  team.for_each(nodes_, [&](std::size_t node) {
    if (!leads(node)) label_[node] = label_[sets.find(static_cast<NodeId>(node))];
  });
}

}  // namespace lgrass::detail
