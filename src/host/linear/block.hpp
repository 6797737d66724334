// Several vectors side by side, so that one random access to a node serves them all.
#pragma once

#include <array>
#include <cstddef>

#include "host/runtime/sums.hpp"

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

}  // namespace lgrass::detail
