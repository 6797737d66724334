// Small functions that compile for both the host and the device.
#pragma once

#include <cstdint>
#include <cstring>

#ifdef __CUDACC__
#define LGRASS_HOST_DEVICE __host__ __device__
#else
#define LGRASS_HOST_DEVICE
#endif

namespace lgrass::detail {

template <class T>
LGRASS_HOST_DEVICE constexpr T smaller(T a, T b) {
  return b < a ? b : a;
}

template <class T>
LGRASS_HOST_DEVICE constexpr T larger(T a, T b) {
  return a < b ? b : a;
}

/// `bits` is not zero.
LGRASS_HOST_DEVICE inline unsigned lowest_bit(std::uint64_t bits) {
#ifdef __CUDA_ARCH__
  return static_cast<unsigned>(__ffsll(static_cast<long long>(bits)) - 1);
#else
  return static_cast<unsigned>(__builtin_ctzll(bits));
#endif
}

/// The floor of log2. `bits` is not zero.
LGRASS_HOST_DEVICE inline unsigned highest_bit(std::uint64_t bits) {
#ifdef __CUDA_ARCH__
  return static_cast<unsigned>(63 - __clzll(static_cast<long long>(bits)));
#else
  return static_cast<unsigned>(63 - __builtin_clzll(bits));
#endif
}

/// Non-negative doubles order as their bits do, so ascending keys are descending values.
LGRASS_HOST_DEVICE inline std::uint64_t descending_key(double value) {
  std::uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return ~bits;
}

constexpr std::size_t divide_up(std::size_t count, std::size_t unit) {
  return (count + unit - 1) / unit;
}

constexpr std::size_t round_up(std::size_t count, std::size_t unit) {
  return divide_up(count, unit) * unit;
}

}  // namespace lgrass::detail
