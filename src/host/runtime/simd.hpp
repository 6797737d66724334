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

// Clang's flatten goes only one call deep. What it left out would return a vector in other
// registers than its caller reads. Under a sanitizer, a second copy of the same source would only
// triple the time to compile.
#if defined(LGRASS_HAS_AVX2_CODE) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define LGRASS_FLATTENS_TO_AVX2 1
template <class Body>
LGRASS_AVX2 __attribute__((flatten)) void with_avx2(const Body& body) {
  body();
}
#endif

/// Compiles the body and all that it calls once for each instruction set.
template <class Body>
void vectorised([[maybe_unused]] Simd simd, const Body& body) {
#ifdef LGRASS_FLATTENS_TO_AVX2
  if (simd == Simd::avx2) return with_avx2(body);
#endif
  body();
}

/// While it lives, this thread takes subnormal numbers for 0. Some processors are a hundred times
/// slower on them, and a float that decays across a mesh gets there.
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
