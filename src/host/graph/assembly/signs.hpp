// The rules on signs, which tell a Laplacian from an adjacency matrix.
#pragma once

#include "host/graph/entries.hpp"
#include "host/graph/graph_data.hpp"

namespace lgrass::detail {

InputKind kind_of(const Entries& entries, std::size_t negatives,
                  const std::optional<MatrixData>& matrix);

/// Flips, drops or refuses them, by the rule and the kind in the summary.
void settle_negatives(const Team& team, Entries& entries, std::size_t negatives, Negative rule);

/// For a symmetric matrix with entries of both signs. Throws EdgeError for the first row with
/// entries whose diagonal is 0, or has not the sign of the first.
void require_one_sign(const Entries& entries, const MatrixData& matrix);

[[noreturn]] void refuse_negative(Entry entry);

}  // namespace lgrass::detail
