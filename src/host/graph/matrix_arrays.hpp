#pragma once

#include <optional>
#include <string>

#include "host/runtime/pages.hpp"
#include "lgrass/graph.hpp"

namespace lgrass::detail {

/// A symmetric matrix in CSR form, with each row ascending.
struct MatrixArrays {
  Array<std::int64_t> offsets;
  Array<std::int32_t> indices;
  Array<double> values;
  std::optional<std::string> note;
};

/// The given edges, or all, as the kind of matrix that the graph came from. A Laplacian keeps its
/// signs and the excess of its diagonal; anything else gives an adjacency matrix.
MatrixArrays matrix_arrays(const Graph& graph, std::optional<Span<const EdgeId>> edges);

}  // namespace lgrass::detail
