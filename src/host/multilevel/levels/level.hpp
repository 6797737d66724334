// One level of the hierarchy, as the cycle reads it.
#pragma once

#include "host/multilevel/levels/coarsening.hpp"
#include "host/multilevel/levels/coarsest_solver.hpp"
#include "host/multilevel/levels/sliced_matrix.hpp"

namespace lgrass::detail {

template <class Weight>
struct Level {
  /// Weights are multiplied by `scale`. A level that is not `smoothed` serves only for products and
  /// for its diagonal.
  Level(const Team& team, const LevelGraph& graph, const RowOrder& order, double scale,
        bool is_smoothed);

  /// Sets this level's restriction from the finer one, and that one's prolongation.
  void set_transfer_from(const Team& team, Level& finer, const RowOrder& finer_order,
                         const RowOrder& order, const Coarsening& coarsening);

  std::size_t blocks() const { return first_slice.size() - 1; }
  Range slices_of(std::size_t block) const { return {first_slice[block], first_slice[block + 1]}; }

  std::size_t rows;
  std::vector<std::size_t> first_slice;
  std::vector<std::vector<std::uint32_t>> colour_ends;
  /// The arcs to lower colours of the row's block, and all the others. An arc whose far end may
  /// change during the sweep is a Jacobi coupling: `rows` is added to its index, so that it reads a
  /// lagged copy of the vector.
  SlicedMatrix<Weight> lower;
  SlicedMatrix<Weight> upper;
  /// By slice: whether its lagged copy is read.
  Array<std::uint8_t> is_copied;
  /// By row, as are the rest.
  Array<Weight> excess;
  /// The smoother's diagonal is the matrix's plus `damping`, and `inverse` is 1 over it.
  Array<Weight> damping;
  Array<Weight> inverse;
  /// The row of its aggregate in the coarser level, or 0.
  Array<std::uint32_t> prolongation;
  /// The rows of its members in the finer level.
  SlicedMatrix<Weight> restriction;
  /// Whether the coarse correction on this level runs the cycle twice.
  bool is_visited_twice = false;
};

template <class Weight>
struct Levels {
  std::vector<Level<Weight>> levels;
  /// Present if there are several levels and the coarsest is small.
  std::optional<CoarsestSolver> coarsest;
  /// By row of the finest level: the matrix's row, or kNoNode for padding.
  Array<NodeId> node_at;
  /// The levels hold the matrix times the square of this, which keeps floats in range.
  double sqrt_scale = 1;
  /// False for the diagonal alone.
  bool is_smoothed = true;

  /// These two permute a vector between the matrix's order and the first level's, and scale it.
  void to_rows(const Team& team, const double* by_node, double* by_row) const {
    team.for_each(node_at.size(), [&](std::size_t row) {
      by_row[row] = node_at[row] == kNoNode ? 0 : sqrt_scale * by_node[node_at[row]];
    });
  }
  void from_rows(const Team& team, const double* by_row, double* by_node) const {
    team.for_each(node_at.size(), [&](std::size_t row) {
      if (node_at[row] != kNoNode) by_node[node_at[row]] = sqrt_scale * by_row[row];
    });
  }
};

}  // namespace lgrass::detail
