// Reductions whose rounding does not depend on the threads.
#pragma once

#include <cmath>
#include <cstddef>

#include "host/runtime/array.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// The sum of partial(chunk), over chunks of a fixed size.
template <class Partial>
auto sum_over_chunks(const Team& team, std::size_t count, const Partial& partial) {
  using Value = decltype(partial(Range{}));
  constexpr std::size_t kChunk = 1024;
  std::vector<Value> sums(divide_up(count, kChunk));
  const auto add_chunk = [&](std::size_t chunk) {
    sums[chunk] = partial(Range{chunk * kChunk, std::min(count, (chunk + 1) * kChunk)});
  };
  team.for_each(sums.size(), add_chunk, 2);
  Value total{};
  for (const Value& sum : sums) total += sum;
  return total;
}

template <class Term>
auto sum_of(const Team& team, std::size_t count, const Term& term) {
  return sum_over_chunks(team, count, [&](Range chunk) {
    decltype(term(count)) sum{};
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) sum += term(i);
    return sum;
  });
}

/// The largest magnitude of term(i). A NaN counts as infinite.
template <class Term>
double largest_of(const Team& team, std::size_t count, const Term& term) {
  const std::vector<double> parts = team.map_ranges(count, [&](Range range) {
    double largest = 0;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      const double value = std::abs(term(i));
      if (!(value <= largest)) largest = value < HUGE_VAL ? value : HUGE_VAL;
    }
    return largest;
  });
  return *std::max_element(parts.begin(), parts.end());
}

}  // namespace lgrass::detail
