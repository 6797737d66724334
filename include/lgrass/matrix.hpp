#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/detail/unpacking.hpp"
#include "lgrass/graph.hpp"

namespace lgrass {

/// A symmetric matrix, whole, with each row ascending.
struct CsrMatrix {
  std::vector<std::int64_t> offsets;
  std::vector<std::int32_t> indices;
  std::vector<double> values;
  /// Sentences on where it departs from the graph's own matrix.
  std::vector<std::string> notes;
  /// The notes, with their codes.
  std::vector<Message> messages = {};
};

/// The given edges, or all, as the kind of matrix that the graph came from. One that was read as a
/// matrix keeps its signs and the excess of its diagonal; anything else gives an adjacency matrix.
CsrMatrix to_csr(const Graph& graph, std::optional<Span<const EdgeId>> edges = std::nullopt);

/// How many entries to_csr() gives for all the edges.
std::size_t csr_entries(const Graph& graph);

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::CsrMatrix, &lgrass::CsrMatrix::offsets, &lgrass::CsrMatrix::indices,
               &lgrass::CsrMatrix::values, &lgrass::CsrMatrix::notes);
