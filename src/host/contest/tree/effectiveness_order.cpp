#include "host/contest/tree/effectiveness_order.hpp"

#include "host/runtime/atomic.hpp"
#include "host/runtime/gather.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

// Numbering a value costs about as much as it saves on this many edges.
constexpr std::size_t kEdgesPerValue = 4;

struct Occurring {
  Array<std::uint32_t> degrees;
  std::size_t most_hops;
};

Occurring survey(const Team& team, const GraphData& graph, const NodeTerms* terms) {
  const Array<std::uint8_t> occurs =
      team.filled<std::uint8_t>(std::size_t{graph.max_degree} + 1, 0);
  const auto parts = team.map_ranges(graph.nodes, [terms, flags = occurs.data()](Range range) {
    std::uint32_t most_hops = 0;
    for (std::size_t node = range.begin; node < range.end; ++node) {
      most_hops = std::max(most_hops, terms[node].hops);
      std::uint8_t& flag = flags[terms[node].degree];
      if (atomic_load(flag) == 0) atomic_store<std::uint8_t>(flag, 1);
    }
    return most_hops;
  });
  return {
      indices_where(team, occurs.size(), [&](std::size_t degree) { return occurs[degree] != 0; }),
      *std::max_element(parts.begin(), parts.end())};
}

}  // namespace

EffectivenessOrder::EffectivenessOrder(const Team& team, const GraphData& graph,
                                       const EffectivenessView& values)
    : view_{values} {
  if (graph.min_weight != graph.max_weight) return;
  const Occurring occurring = survey(team, graph, values.terms);
  const std::size_t width = 2 * occurring.most_hops + 1;
  const std::size_t cells = occurring.degrees.size() * width;
  if (cells * kEdgesPerValue > graph.edges()) return;

  row_of_ = Array<std::uint32_t>(std::size_t{graph.max_degree} + 1);
  for (std::size_t row = 0; row < occurring.degrees.size(); ++row) {
    row_of_[occurring.degrees[row]] = static_cast<std::uint32_t>(row * width);
  }
  struct Cell {
    std::uint64_t key;
    std::size_t index;
  };
  numbers_ = Array<std::uint32_t>(cells);
  const Array<Cell> sorted(cells);
  team.for_each(cells, [&](std::size_t cell) {
    // No edge has both ends at a root, so the column of no hops is never read.
    const NodeTerms end{std::max(static_cast<std::uint32_t>(cell % width), 1U),
                        occurring.degrees[cell / width]};
    sorted[cell] = {descending_key(effectiveness(graph.max_weight, end, {0, 0}, values.logs)),
                    cell};
  });
  digit_sort<Cell>(team, sorted, Array<Cell>(cells).data());
  std::uint32_t number = 0;
  for (std::size_t i = 0; i < cells; ++i) {
    number += i > 0 && sorted[i].key != sorted[i - 1].key ? 1 : 0;
    numbers_[sorted[i].index] = number;
  }
  view_ = {values, numbers_.data(), row_of_.data()};
}

}  // namespace lgrass::detail
