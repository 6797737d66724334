// Several vectors side by side, so that one random access to a node serves them all.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "host/runtime/pages.hpp"
#include "host/runtime/portable.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

template <std::size_t kLanes>
struct Block {
  std::array<double, kLanes> lane;

  double& operator[](std::size_t k) { return lane[k]; }
  double operator[](std::size_t k) const { return lane[k]; }

  Block& operator+=(const Block& other) { return *this = *this + other; }
  Block& operator-=(const Block& other) { return *this = *this - other; }
  friend Block operator+(Block a, const Block& b) {
    for (std::size_t k = 0; k < kLanes; ++k) a[k] += b[k];
    return a;
  }
  friend Block operator-(Block a, const Block& b) {
    for (std::size_t k = 0; k < kLanes; ++k) a[k] -= b[k];
    return a;
  }
  friend Block operator*(Block a, const Block& b) {
    for (std::size_t k = 0; k < kLanes; ++k) a[k] *= b[k];
    return a;
  }
  friend Block operator*(double scale, Block a) {
    for (std::size_t k = 0; k < kLanes; ++k) a[k] *= scale;
    return a;
  }
};

template <std::size_t kLanes>
using Blocks = Array<Block<kLanes>>;

/// The sum of term(i), in fixed chunks so that its rounding does not depend on the threads.
template <class Term>
auto sum_of(const Team& team, std::size_t count, const Term& term) {
  using Value = decltype(term(count));
  constexpr std::size_t kChunk = 1024;
  std::vector<Value> sums(divide_up(count, kChunk));
  const auto add_chunk = [&](std::size_t chunk) {
    Value sum{};
    for (std::size_t i = chunk * kChunk; i < std::min(count, (chunk + 1) * kChunk); ++i)
      sum += term(i);
    sums[chunk] = sum;
  };
  team.for_each(sums.size(), add_chunk, 2);
  Value total{};
  for (const Value& sum : sums) total += sum;
  return total;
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
