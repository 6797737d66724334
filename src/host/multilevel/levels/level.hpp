// One level of the hierarchy, as the cycle reads it.
#pragma once

#include "host/multilevel/levels/bottom.hpp"
#include "host/multilevel/levels/coarsening.hpp"
#include "host/multilevel/levels/columns.hpp"

namespace lgrass::detail {

template <class Weight>
struct Level {
  /// Weights are multiplied by `scale`. A level that is not `smoothed` serves only for products and
  /// for its diagonal.
  Level(const Team& team, const LevelGraph& graph, const RowOrder& order, double scale,
        bool is_smoothed);

  /// Ties this level to the finer one, whose groups are its nodes.
  void hang_under(const Team& team, Level& finer, const RowOrder& finer_order,
                  const RowOrder& order, const Coarsening& coarsening);

  std::size_t blocks() const { return first_slice.size() - 1; }
  Range slices_of(std::size_t block) const { return {first_slice[block], first_slice[block + 1]}; }

  std::size_t rows;
  std::vector<std::size_t> first_slice;
  std::vector<std::vector<std::uint32_t>> colour_ends;
  /// The arcs to lower colours of the row's block, and all the others. An arc whose far end may be
  /// changing while it is read has `rows` added to its index, where vectors keep a copy.
  Columns<Weight> earlier;
  Columns<Weight> later;
  /// By slice: is its copy read?
  Array<std::uint8_t> is_copied;
  /// By row, as are the rest.
  Array<Weight> excess;
  /// The smoother's diagonal is the matrix's plus `damping`, and `inverse` is 1 over it.
  Array<Weight> damping;
  Array<Weight> inverse;
  /// The row of its group in the coarser level, or 0.
  Array<std::uint32_t> group;
  /// The rows of its members in the finer level.
  Columns<Weight> members;
  /// By a correction from this level.
  bool is_visited_twice = false;
};

template <class Weight>
struct Levels {
  std::vector<Level<Weight>> levels;
  /// For the last of several levels, if it is small.
  std::optional<Bottom> bottom;
  /// By row of the first level: the matrix's own, or kNoNode.
  Array<NodeId> node_at;
  /// The levels have the matrix times the square of this, which keeps floats in range.
  double root_of_scale = 1;
  /// False for the diagonal alone.
  bool is_smoothed = true;

  /// These two permute a vector between the matrix's order and the first level's, and scale it.
  void to_rows(const Team& team, const double* by_node, double* by_row) const {
    team.for_each(node_at.size(), [&](std::size_t row) {
      by_row[row] = node_at[row] == kNoNode ? 0 : root_of_scale * by_node[node_at[row]];
    });
  }
  void from_rows(const Team& team, const double* by_row, double* by_node) const {
    team.for_each(node_at.size(), [&](std::size_t row) {
      if (node_at[row] != kNoNode) by_node[node_at[row]] = root_of_scale * by_row[row];
    });
  }
};

}  // namespace lgrass::detail
