// Vector code is compiled per function and chosen at run time, so one binary runs everywhere.
#pragma once

#if defined(__x86_64__)
#define LGRASS_HAS_AVX2_CODE 1
#define LGRASS_AVX2 __attribute__((target("avx2")))
#endif

namespace lgrass::detail {

enum class Simd { portable, avx2 };

inline Simd best_simd() {
#ifdef LGRASS_HAS_AVX2_CODE
  if (__builtin_cpu_supports("avx2")) return Simd::avx2;
#endif
  return Simd::portable;
}

}  // namespace lgrass::detail
