// Places, depths and subtree sizes all follow from counting the downward steps of an Euler tour.
// Resistance cannot: to keep its rounding, each node adds to its parent's finished sum. Threads
// take ranges of places, after the few ancestors that the ranges share have been summed.
#include "host/contest/tree/rooted_forest.hpp"

#include "host/contest/tree/euler_tour.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/staged.hpp"

namespace lgrass::detail {
namespace {

// How many of the tour's steps before a given time lead down, in a byte a step.
class DownwardSteps {
 public:
  DownwardSteps(const Team& team, Span<const Crossings> crossings)
      : in_block_(team.filled<std::uint8_t>(round_up(2 * crossings.size(), kBlock), 0)),
        before_block_(in_block_.size() / kBlock) {
    std::uint8_t* const steps = in_block_.data();
    team.for_ranges(crossings.size(), [=](Range range) {
      for (const Crossings crossing : crossings.subspan(range.begin, range.size())) {
        steps[std::min(crossing.forward, crossing.backward)] = 1;
      }
    });
    const auto count_block = [&](std::size_t block) {
      std::uint32_t count = 0;
      for (std::uint8_t& step : in_block_.subspan(block * kBlock, kBlock)) {
        count += std::exchange(step, static_cast<std::uint8_t>(count));
      }
      before_block_[block] = count;
    };
    team.for_each(before_block_.size(), count_block, 4 * Team::kGrain / kBlock);
    std::uint32_t total = 0;
    for (std::uint32_t& count : before_block_) total += std::exchange(count, total);
  }

  std::uint32_t before(std::uint32_t time) const {
    return before_block_[time / kBlock] + in_block_[time];
  }

 private:
  static constexpr std::size_t kBlock = 256;
  Array<std::uint8_t> in_block_;
  Array<std::uint32_t> before_block_;
};

// Leaves each node with its parent's NodeId, and with the resistance of the edge to it.
void place_nodes(const Team& team, const GraphData& graph, const TourEdges& edges,
                 RootedForest& forest) {
  const Array<Crossings> crossings = euler_tour(team, edges);
  const DownwardSteps downward(team, crossings);
  const auto place_of = [&](std::size_t i) {
    const Place place = downward.before(std::min(crossings[i].forward, crossings[i].backward)) + 1;
    __builtin_prefetch(&forest.nodes[place], 1);
    __builtin_prefetch(&forest.resistance[place], 1);
    return place;
  };
  const auto fill_in = [&](std::size_t i, Place place) {
    const auto [forward, backward] = crossings[i];
    const std::uint32_t down = std::min(forward, backward);
    const std::uint32_t size = (std::max(forward, backward) - down + 1) / 2;
    NodeId parent = 0;
    if (i < edges.roots.size()) {
      forest.place_of[edges.roots[i]] = place;
      forest.resistance[place] = 0;
    } else {
      const EdgeId edge = edges.tree_edges[i - edges.roots.size()];
      const Ends ends = graph.ends[edge];
      parent = ends.v ^ ((ends.u ^ ends.v) & (0U - (forward < backward ? 1 : 0)));
      forest.place_of[ends.u ^ ends.v ^ parent] = place;
      forest.resistance[place] = 1.0 / graph.weights[edge];
    }
    forest.nodes[place] = {parent, 2 * place - down - 1, place + size};
  };
  team.for_ranges(
      edges.size(), [&](Range range) { staged(range, place_of, fill_in); }, Team::kGrain / 2);
}

}  // namespace

void sum_resistances(const Team& team, RootedForest& forest) {
  const TreeNode* const nodes = forest.nodes.data();
  const auto add_to_parents = [nodes, resistance = forest.resistance.data()](std::size_t place) {
    resistance[place] = resistance[nodes[place].parent] + resistance[place];
  };
  const std::size_t places = forest.nodes.size();
  const std::size_t parts = team.parts_for(places);
  // A parent outside a range is an ancestor of the range's first place.
  std::vector<Place> path;
  for (std::size_t part = 0; part + 1 < parts; ++part) {
    const Range range = slice(places, parts, part);
    for (Place above = nodes[range.end].parent; above >= range.begin && above != kTop;
         above = nodes[above].parent) {
      path.push_back(above);
    }
    for (; !path.empty(); path.pop_back()) add_to_parents(path.back());
  }
  team.for_parts(parts, [=](std::size_t part) {
    const Range range = slice(places, parts, part);
    for (std::size_t place = std::max<std::size_t>(range.begin, 1); place < range.end; ++place) {
      if (nodes[place].end <= range.end) add_to_parents(place);
    }
  });
}

RootedForest root_forest(const Team& team, const GraphData& graph, Span<const NodeId> roots,
                         Span<const EdgeId> tree_edges) {
  const std::size_t places = graph.nodes + 1;
  RootedForest forest{Array<Place>(graph.nodes), Array<TreeNode>(places), Array<double>(places)};
  forest.nodes[kTop] = {kTop, 0, static_cast<Place>(places)};
  forest.resistance[kTop] = 0;
  place_nodes(team, graph, {roots, tree_edges, graph.ends.data()}, forest);
  team.for_each(graph.nodes, [&](std::size_t i) {
    TreeNode& node = forest.nodes[i + 1];
    node.parent = node.depth == kRootDepth ? kTop : forest.place_of[node.parent];
  });
  sum_resistances(team, forest);
  return forest;
}

}  // namespace lgrass::detail
