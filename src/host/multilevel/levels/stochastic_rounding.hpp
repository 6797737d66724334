#pragma once

#include <type_traits>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {

/// Seeded by the node. Rounding to nearest errs alike on equal values, and those errors add up to a
/// constant. That is outside a singular matrix's range, and makes CG diverge.
template <class Real>
LGRASS_HOST_DEVICE Real round_stochastically(double value, std::uint32_t node) {
  if constexpr (std::is_same_v<Real, float>) {
    constexpr int kDroppedBits = 29;
    constexpr std::uint32_t kGoldenStep = 0x9e3779b9;
    std::uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = (bits + (node * kGoldenStep >> (32 - kDroppedBits))) >> kDroppedBits << kDroppedBits;
    memcpy(&value, &bits, sizeof bits);
  }
  return static_cast<Real>(value);
}

}  // namespace lgrass::detail
