#include "host/multilevel/levels/row_order.hpp"

namespace lgrass::detail {
namespace {

// Neighbours that share the last colour are coupled as in Jacobi's method.
constexpr unsigned kColours = 16;
constexpr unsigned kLengths = 32;
constexpr unsigned kKeysPerColour = kLengths * kLengths;

// Exact for short rows, and then two classes for each power of two.
unsigned length_class(std::uint32_t length) {
  if (length < 16) return length;
  const unsigned power = highest_bit(length);
  return std::min(8 + 2 * power + (length >> (power - 1) & 1), kLengths - 1);
}

// Greedy colouring. `colour` is indexed by node of the block.
void colour_block(const LevelGraph& graph, Range block, std::uint8_t* colour,
                  std::uint32_t* lower) {
  const NodeId* const neighbours = graph.neighbours;
  std::vector<NodeId> coloured;
  for (std::size_t node = block.begin; node < block.end; ++node) {
    __builtin_prefetch(neighbours + graph.begins[std::min(node + kNodesAhead, block.end - 1)]);
    if (coloured.size() <= graph.degree(node)) coloured.resize(graph.degree(node) + 1);
    NodeId* const list = coloured.data();
    std::size_t count = 0;
    const std::uint32_t end = graph.ends[node];
    for (std::uint32_t arc = graph.begins[node]; arc < end; ++arc) {
      list[count] = neighbours[arc];
      count += neighbours[arc] - block.begin < node - block.begin ? 1 : 0;
    }
    unsigned taken = 0;
    for (std::size_t i = 0; i < count; ++i) taken |= 1U << colour[list[i] - block.begin];
    const unsigned own = lowest_bit(~taken | 1U << (kColours - 1));
    std::uint32_t below = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const unsigned other = colour[list[i] - block.begin];
      below += other < own ? 1 : 0;
      lower[list[i]] += other > own ? 1 : 0;
    }
    colour[node - block.begin] = static_cast<std::uint8_t>(own);
    lower[node] = below;
  }
}

// Numbers the block's rows from 0, and returns how many slices they take.
std::size_t sort_block(const LevelGraph& graph, Range block, const std::uint8_t* colour_of,
                       RowOrder& order, std::vector<std::uint32_t>& colour_ends) {
  std::vector<std::uint32_t> next(kColours * kKeysPerColour);
  unsigned colours = 1;
  for (std::size_t node = block.begin; node < block.end; ++node) {
    const unsigned first = length_class(order.lower[node]);
    const unsigned rest = length_class(graph.degree(node) - order.lower[node]);
    // Alternating directions keep the lengths close in a slice that spans two classes.
    const unsigned key = colour_of[node - block.begin] * kKeysPerColour + first * kLengths +
                         (first % 2 == 0 ? rest : kLengths - 1 - rest);
    ++next[order.row_of[node] = key];
    colours = std::max(colours, colour_of[node - block.begin] + 1U);
  }
  std::uint32_t rows = 0;
  for (unsigned colour = 0; colour < colours; ++colour) {
    for (unsigned key = colour * kKeysPerColour; key < (colour + 1) * kKeysPerColour; ++key)
      rows += std::exchange(next[key], rows);
    rows = static_cast<std::uint32_t>(round_up(rows, kSlice));
    colour_ends.push_back(rows / kSlice);
  }
  for (std::size_t node = block.begin; node < block.end; ++node)
    order.row_of[node] = next[order.row_of[node]]++;
  return rows / kSlice;
}

}  // namespace

RowOrder::RowOrder(const Team& team, const LevelGraph& graph, bool is_coloured)
    : nodes_of(blocks_of(team, graph, block_count(graph))),
      first_slice(nodes_of.size() + 1, 1),
      colour_ends(blocks()),
      row_of(graph.size),
      lower(graph.size) {
  team.for_local_tasks(blocks(), [&](std::size_t index, std::size_t /*worker*/) {
    const Range block = nodes_of[index];
    std::vector<std::uint8_t> colour(block.size());
    if (is_coloured) {
      colour_block(graph, block, colour.data(), lower.data());
    } else {
      std::fill_n(lower.data() + block.begin, block.size(), 0);
    }
    first_slice[index + 1] = sort_block(graph, block, colour.data(), *this, colour_ends[index]);
  });
  std::partial_sum(first_slice.begin(), first_slice.end(), first_slice.begin());
  node_at = Array<NodeId>(rows());
  std::fill_n(node_at.data(), kSlice, kNoNode);
  team.for_local_tasks(blocks(), [&](std::size_t index, std::size_t /*worker*/) {
    const Range block = nodes_of[index];
    const auto first = static_cast<std::uint32_t>(kSlice * first_slice[index]);
    std::fill(node_at.data() + first, node_at.data() + kSlice * first_slice[index + 1], kNoNode);
    for (std::size_t node = block.begin; node < block.end; ++node)
      node_at[row_of[node] += first] = static_cast<NodeId>(node);
  });
}

}  // namespace lgrass::detail
