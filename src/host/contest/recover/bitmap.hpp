#pragma once

#include <array>
#include <cstdint>

#include "host/runtime/simd.hpp"

namespace lgrass::detail {

/// One cache line of marks.
struct alignas(64) Bitmap {
  static constexpr std::size_t kBits = 512;
  std::array<std::uint64_t, kBits / 64> words;

  void set(std::size_t bit) { words[bit / 64] |= std::uint64_t{1} << (bit % 64); }
  bool has(std::size_t bit) const { return (words[bit / 64] >> (bit % 64) & 1) != 0; }
};

using Intersects = bool (*)(const Bitmap&, const Bitmap&);

/// The test for a common bit, in the given instructions.
Intersects intersection_test(Simd simd);

}  // namespace lgrass::detail
