// The order in which a level stores and smooths its rows.
//
// Eight rows make a slice, and vector instructions take a slice at once. So each block is coloured,
// and a slice has rows of one colour, which are not neighbours, and of about one length. Smoothing
// is Gauss-Seidel over the colours of a block, and Jacobi between blocks.
#pragma once

#include "host/multilevel/levels/layout.hpp"
#include "host/multilevel/levels/level_graph.hpp"

namespace lgrass::detail {

inline constexpr std::size_t kSlice = 8;

struct RowOrder {
  /// Without colours, rows are only sorted by length.
  RowOrder(const Team& team, const LevelGraph& graph, bool is_coloured,
           Layout chosen = Layout::host);

  std::size_t blocks() const { return first_slice.size() - 1; }
  std::size_t rows() const { return kSlice * first_slice.back(); }

  Layout layout;
  /// By block.
  std::vector<Range> nodes_of;
  /// By block, and one more. Slice 0 is in no block, and stays 0 in every vector.
  std::vector<std::size_t> first_slice;
  /// By block: where each colour ends, in slices from the block's first.
  std::vector<std::vector<std::uint32_t>> colour_ends;
  /// By node.
  Array<std::uint32_t> row_of;
  /// By node: how many of its arcs lead to lower colours of its block.
  Array<std::uint32_t> lower;
  /// By row. A row of padding has kNoNode.
  Array<NodeId> node_at;
};

}  // namespace lgrass::detail
