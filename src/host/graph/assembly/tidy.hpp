// The rules within one direction: order, repeats and zeros.
#pragma once

#include "host/graph/entries.hpp"

namespace lgrass::detail {

/// If the two directions hold the same entries, keeps one of them.
bool drop_exact_mirror(const Team& team, Entries& entries);
/// Makes the counts what they would have been with the mirror.
void count_mirror(GraphSummary& summary, std::size_t edges);

std::size_t count_negatives(const Team& team, const Entries& entries);

/// Leaves each side sorted, with no key twice and no zero. Returns how many weights are negative.
std::size_t tidy_sides(const Team& team, Entries& entries);

}  // namespace lgrass::detail
