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

unsigned key_of_parts(std::uint32_t lower_length, std::uint32_t upper_length) {
  const unsigned first = length_class(lower_length);
  const unsigned rest = length_class(upper_length);
  // Alternating directions keep the lengths close in a slice that spans two classes.
  return first * kLengths + (first % 2 == 0 ? rest : kLengths - 1 - rest);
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
                       bool has_colours, RowOrder& order, std::vector<std::uint32_t>& colour_ends) {
  std::vector<std::uint32_t> next(kColours * kKeysPerColour);
  unsigned colours = 1;
  for (std::size_t node = block.begin; node < block.end; ++node) {
    const unsigned key =
        has_colours ? colour_of[node - block.begin] * kKeysPerColour +
                          key_of_parts(order.lower[node], graph.degree(node) - order.lower[node])
                    : std::min(graph.degree(node), kKeysPerColour - 1);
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

// The same for one colour, but it sorts only the rows that a GPU's warp takes together. Their
// neighbours then lie close together too, and share sectors of memory.
std::size_t sort_windows(const LevelGraph& graph, Range block, RowOrder& order,
                         std::vector<std::uint32_t>& colour_ends) {
  constexpr std::uint32_t kWindow = 32;
  for (std::size_t first = block.begin; first < block.end; first += kWindow) {
    const std::size_t count = std::min<std::size_t>(kWindow, block.end - first);
    std::array<std::uint32_t, kWindow> keys{};
    for (std::uint32_t i = 0; i < kWindow; ++i)
      keys[i] = (i < count ? std::min(graph.degree(first + i), kKeysPerColour) : kKeysPerColour) *
                    kWindow +
                i;
    const auto first_row = static_cast<std::uint32_t>(first - block.begin);
    if (std::is_sorted(keys.begin(), keys.end())) {
      std::iota(order.row_of.data() + first, order.row_of.data() + first + count, first_row);
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      std::uint32_t row = first_row;
      for (const std::uint32_t key : keys) row += key < keys[i] ? 1 : 0;
      order.row_of[first + i] = row;
    }
  }
  colour_ends.push_back(static_cast<std::uint32_t>(divide_up(block.size(), kSlice)));
  return colour_ends.back();
}

}  // namespace

RowOrder::RowOrder(const Team& team, const LevelGraph& graph, bool is_coloured, Layout chosen)
    : layout(chosen),
      nodes_of(blocks_of(team, graph, block_count(graph))),
      first_slice(nodes_of.size() + 1, 1),
      colour_ends(blocks()),
      row_of(graph.size),
      lower(graph.size) {
  const bool has_colours = is_coloured && layout == Layout::host;
  const bool keeps_locality = layout == Layout::device && !is_scattered(graph);
  team.for_local_tasks(blocks(), [&](std::size_t index, std::size_t /*worker*/) {
    const Range block = nodes_of[index];
    std::vector<std::uint8_t> colour(block.size());
    if (has_colours) {
      colour_block(graph, block, colour.data(), lower.data());
    } else {
      std::fill_n(lower.data() + block.begin, block.size(), 0);
    }
    first_slice[index + 1] = keeps_locality ? sort_windows(graph, block, *this, colour_ends[index])
                                            : sort_block(graph, block, colour.data(), has_colours,
                                                         *this, colour_ends[index]);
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
