#include "host/contest/recover/bitmap.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#include <immintrin.h>
#endif

namespace lgrass::detail {
namespace {

bool intersects_portable(const Bitmap& a, const Bitmap& b) {
  std::uint64_t common = 0;
  for (std::size_t i = 0; i < a.words.size(); ++i) common |= a.words[i] & b.words[i];
  return common != 0;
}

#ifdef LGRASS_HAS_AVX2_CODE
LGRASS_AVX2 bool intersects_avx2(const Bitmap& a, const Bitmap& b) {
  const auto* x = reinterpret_cast<const __m256i*>(a.words.data());
  const auto* y = reinterpret_cast<const __m256i*>(b.words.data());
  const __m256i common =
      _mm256_or_si256(_mm256_and_si256(x[0], y[0]), _mm256_and_si256(x[1], y[1]));
  return _mm256_testz_si256(common, common) == 0;
}
#endif

}  // namespace

Intersects intersection_test([[maybe_unused]] Simd simd) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (simd == Simd::avx2) return intersects_avx2;
#endif
  return intersects_portable;
}

}  // namespace lgrass::detail
