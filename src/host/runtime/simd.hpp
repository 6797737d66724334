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

/// While it lives, this thread flushes subnormal numbers to 0. Some processors are a hundred times
/// slower on them, and floats that decay across a mesh become subnormal.
class FlushToZero {
 public:
#ifdef __x86_64__
  explicit FlushToZero(bool is_wanted) : before_(__builtin_ia32_stmxcsr()), is_set_(is_wanted) {
    constexpr unsigned kFlushResultsAndInputs = 0x8040;
    if (is_set_) __builtin_ia32_ldmxcsr(before_ | kFlushResultsAndInputs);
  }
  ~FlushToZero() {
    if (is_set_) __builtin_ia32_ldmxcsr(before_);
  }

 private:
  unsigned before_;
  bool is_set_;
#else
  explicit FlushToZero(bool /*is_wanted*/) {}
#endif
};

}  // namespace lgrass::detail
