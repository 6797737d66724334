// What `auto` expects steps 1 to 5 to take. Marking is the same on both sides, and is left out.
// docs/cuda.md says where the constants come from, and scripts/compare-gpu measures them.
#pragma once

#include "lgrass/sparsify.hpp"

namespace lgrass::detail {

/// fixed + edges * (serial + shared / threads)
struct Cost {
  double fixed_ms;
  double serial_ns;
  double shared_ns;

  constexpr double ms(std::size_t edges, std::size_t threads) const {
    return fixed_ms + 1e-6 * static_cast<double>(edges) *
                          (serial_ns + shared_ns / static_cast<double>(threads));
  }
};

inline constexpr Cost kFastOnCpu{0, 6, 100};
inline constexpr Cost kParallelOnCpu{0, 100, 230};
inline constexpr Cost kOnGpu{8, 5, 12};
inline constexpr double kStartupMs = 300;

inline bool gpu_would_win(Algorithm algorithm, std::size_t edges, std::size_t threads,
                          bool is_warm) {
  const Cost& cpu = algorithm == Algorithm::fast ? kFastOnCpu : kParallelOnCpu;
  return kOnGpu.ms(edges, threads) + (is_warm ? 0 : kStartupMs) < cpu.ms(edges, threads);
}

}  // namespace lgrass::detail
