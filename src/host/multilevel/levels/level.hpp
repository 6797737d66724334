// One level of the hierarchy, as the cycle reads it.
#pragma once

#include "host/linear/krylov_space.hpp"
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

  /// The same pattern and transfers, with values that are yet to be written.
  static Level like(const Level& other);

  /// Sets this level's restriction from the finer one, and that one's prolongation.
  void set_transfer_from(const Team& team, Level& finer, const RowOrder& finer_order,
                         const RowOrder& order, const Coarsening& coarsening);

  std::size_t blocks() const { return first_slice.size() - 1; }
  Range slices_of(std::size_t block) const { return {first_slice[block], first_slice[block + 1]}; }
  /// The lower part and the upper one, as 0 and 1.
  const SlicedMatrix<Weight>& part(std::size_t index) const { return index == 0 ? lower : upper; }
  /// The row that an index names, itself or in the lagged copy.
  std::uint32_t row_at(std::uint32_t index) const {
    return std::min(index, index - static_cast<std::uint32_t>(rows));
  }

  /// Sets all the values of these slices to 0, which the padding keeps.
  void clear_values(Range slices);

  /// `lagging` is the weight of the row's Jacobi couplings. The smoother is of the l1 type, and
  /// converges for any diagonal above half of diagonal + lagging. Two thirds also damps the highest
  /// frequencies.
  void set_diagonal(std::size_t row, double own_excess, double diagonal, double lagging) {
    const double smoothing = std::max(diagonal, (diagonal + lagging) * (2.0 / 3));
    excess[row] = static_cast<Weight>(own_excess);
    damping[row] = static_cast<Weight>(smoothing - diagonal);
    inverse[row] = static_cast<Weight>(smoothing > 0 ? 1 / smoothing : 0);
  }

  std::size_t rows = 0;
  std::vector<std::size_t> first_slice;
  std::vector<std::vector<std::uint32_t>> colour_ends;
  /// The arcs to lower colours of the row's block, and all the others. An arc whose far end may
  /// change during the sweep is a Jacobi coupling: `rows` is added to its index, so that it reads a
  /// lagged copy of the vector.
  SlicedMatrix<Weight> lower;
  SlicedMatrix<Weight> upper;
  /// By slice: whether its lagged copy is read.
  SharedArray<std::uint8_t> is_copied;
  /// By row, as are the rest.
  Array<Weight> excess;
  /// The smoother's diagonal is the matrix's plus `damping`, and `inverse` is 1 over it.
  Array<Weight> damping;
  Array<Weight> inverse;
  /// The row of its aggregate in the coarser level, or 0.
  SharedArray<std::uint32_t> prolongation;
  /// The rows of its members in the finer level.
  SlicedMatrix<Weight> restriction;
  /// Whether the coarse correction on this level runs the cycle twice.
  bool is_visited_twice = false;

 private:
  explicit Level(std::size_t size) : rows(size), excess(size), damping(size), inverse(size) {}
};

/// All that the cycle does at one level and below, as a matrix. A GPU applies that in one launch.
struct DenseCorrection {
  /// Its entries are as large as the resistances, so a product loses this factor to cancellation.
  static constexpr double kMostCondition = 1e10;

  std::size_t depth;
  /// By rows, for the level's rows after its first slice.
  Array<double> matrix;
};

template <class Weight>
struct Levels {
  std::vector<Level<Weight>> levels;
  /// Present if there are several levels and the coarsest is small.
  std::optional<CoarsestSolver> coarsest;
  /// Only for a GPU.
  std::optional<DenseCorrection> dense;
  /// By row of the finest level: the matrix's row, or kNoNode for padding.
  SharedArray<NodeId> node_at;
  /// The levels hold the matrix times the square of this, which keeps floats in range.
  double sqrt_scale = 1;
  /// False for the diagonal alone.
  bool is_smoothed = true;

  /// These two permute vectors between the matrix's order and the first level's, and scale them.
  template <std::size_t kLanes, class Real>
  void to_rows(const Team& team, Span<const VectorView> by_node, Real* by_row) const {
    team.for_each(node_at.size(), [&](std::size_t row) {
      for (std::size_t k = 0; k < kLanes; ++k) {
        const bool is_given = node_at[row] != kNoNode && k < by_node.size();
        by_row[kLanes * row + k] =
            static_cast<Real>(is_given ? sqrt_scale * by_node[k][node_at[row]] : 0);
      }
    });
  }
  template <std::size_t kLanes, class Real>
  void from_rows(const Team& team, const Real* by_row, Span<const VectorView> by_node) const {
    team.for_each(node_at.size(), [&](std::size_t row) {
      for (std::size_t k = 0; k < std::min(kLanes, by_node.size()) && node_at[row] != kNoNode; ++k)
        by_node[k][node_at[row]] = sqrt_scale * by_row[kLanes * row + k];
    });
  }
};

}  // namespace lgrass::detail
