// What a matrix's diagonal has beyond the sum of its row's other magnitudes.
#pragma once

#include <optional>
#include <string>

#include "host/graph/graph_data.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {

/// Files round their numbers, often to six digits, so a row's sum may be off by this share.
inline constexpr double kRowRounding = 1e-5;

/// The graph has a diagonal.
inline bool is_dominant(const GraphData& matrix, std::size_t row) {
  return matrix.diagonal_excess[row] >= -kRowRounding * matrix.volumes[row];
}

/// False for an adjacency matrix, whose diagonal is loops.
inline bool has_own_diagonal(const GraphData& matrix) {
  return !matrix.diagonal_excess.empty() &&
         (matrix.summary.kind != InputKind::adjacency_matrix || matrix.edges() == 0);
}

/// Of the Laplacian of some of a matrix's edges, with the matrix's excess. A shortfall is left out,
/// since it would make the result indefinite.
inline double sparsifier_diagonal(const GraphData& matrix, const GraphData& kept, std::size_t row) {
  return kept.volumes[row] +
         (has_own_diagonal(matrix) ? std::max(matrix.diagonal_excess[row], 0.0) : 0);
}

/// For the user, if sparsifier_diagonal() leaves out more than rounding.
inline std::optional<std::string> shortfall_note(const GraphData& matrix) {
  std::size_t rows = 0;
  for (std::size_t row = 0; row < matrix.diagonal_excess.size(); ++row)
    rows += is_dominant(matrix, row) ? 0 : 1;
  if (rows == 0) return std::nullopt;
  return "the input is not diagonally dominant in " + counted(rows, "row") + "; the result is";
}

}  // namespace lgrass::detail
