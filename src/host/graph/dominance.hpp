// What a matrix's diagonal has beyond the sum of its row's other magnitudes.
#pragma once

#include <optional>
#include <string>

#include "host/graph/graph_data.hpp"
#include "host/words/counted.hpp"

namespace lgrass::detail {

/// Files round their numbers, often to six digits, so a row's sum may be off by this share.
inline constexpr double kRowRounding = 1e-5;

/// The graph has a diagonal.
inline bool is_dominant(const GraphData& matrix, std::size_t row) {
  return matrix.diagonal_excess[row] >= -kRowRounding * matrix.volumes[row];
}

/// What a sparsifier's diagonal has beyond its own edges. A shortfall would make it indefinite.
inline double kept_excess(const GraphData& matrix, std::size_t row) {
  return std::max(matrix.diagonal_excess[row], 0.0);
}

/// For the user, if kept_excess() leaves out more than rounding.
inline std::optional<std::string> shortfall_note(const GraphData& matrix) {
  std::size_t rows = 0;
  for (std::size_t row = 0; row < matrix.diagonal_excess.size(); ++row)
    rows += is_dominant(matrix, row) ? 0 : 1;
  if (rows == 0) return std::nullopt;
  return "the input is not diagonally dominant in " + counted(rows, "row") + "; the result is";
}

}  // namespace lgrass::detail
