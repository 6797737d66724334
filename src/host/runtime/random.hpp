// SplitMix64. Unlike <random>'s distributions it gives the same numbers with every compiler, and
// its n-th number needs no state, so threads can share a stream.
#pragma once

#include <cstdint>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  LGRASS_HOST_DEVICE std::uint64_t at(std::uint64_t index) const {
    return mix(state_ + (index + 1) * kStep);
  }
  std::uint64_t next() { return mix(state_ += kStep); }
  std::uint64_t below(std::uint64_t bound) { return next() % bound; }

  LGRASS_HOST_DEVICE static std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

 private:
  static constexpr std::uint64_t kStep = 0x9e3779b97f4a7c15;
  std::uint64_t state_;
};

}  // namespace lgrass::detail
