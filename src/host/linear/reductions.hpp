// Reductions of one plain vector. They keep several partial results at once, so that they run at
// the speed of the cache, and like those of runtime/sums.hpp they do not depend on the threads.
#pragma once

#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// As every 64-bit processor's vector instructions take them.
using TwoDoubles = double __attribute__((vector_size(16)));

double sum_of_entries(const Team& team, Span<const double> vector);
double sum_of_squares(const Team& team, Span<const double> vector);
/// By magnitude. A NaN counts as infinite.
double largest_entry(const Team& team, Span<const double> vector);

}  // namespace lgrass::detail
