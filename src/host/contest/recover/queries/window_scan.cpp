#include "host/contest/recover/queries/window_scan.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#include <immintrin.h>
#endif

namespace lgrass::detail {
namespace {

Passed scan_portable(const EdgeBlock* from, const EdgeBlock* end, const Query& query) {
  for (; from != end; ++from) {
    unsigned lanes = 0;
    for (std::size_t i = 0; i < EdgeBlock::kLanes; ++i) {
      const std::uint32_t below_top =
          std::max(query[0].depth - from->top[0][i], query[1].depth - from->top[1][i]);
      const bool passes = query[0].admits(from->centre[0][i]) &&
                          query[1].admits(from->centre[1][i]) && below_top <= from->diameter[i];
      lanes |= (passes ? 1U : 0U) << i;
    }
    if (lanes != 0) return {from, lanes};
  }
  return {end, 0};
}

#ifdef LGRASS_HAS_AVX2_CODE
LGRASS_AVX2 __m256i load(const EdgeBlock::Column& column) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(column.data()));
}

LGRASS_AVX2 __m256i splat(std::uint32_t value) {
  return _mm256_set1_epi32(static_cast<int>(value));
}

// All ones in each lane where a <= b, unsigned.
LGRASS_AVX2 __m256i at_most(__m256i a, __m256i b) {
  return _mm256_cmpeq_epi32(_mm256_min_epu32(a, b), a);
}

LGRASS_AVX2 __m256i admitted(const QueryEnd& end, const EdgeBlock::Column& centres) {
  return at_most(_mm256_sub_epi32(load(centres), splat(end.first)), splat(end.last - end.first));
}

LGRASS_AVX2 Passed scan_avx2(const EdgeBlock* from, const EdgeBlock* end, const Query& query) {
  for (; from != end; ++from) {
    const __m256i inside =
        _mm256_and_si256(admitted(query[0], from->centre[0]), admitted(query[1], from->centre[1]));
    const __m256i below_top =
        _mm256_max_epu32(_mm256_sub_epi32(splat(query[0].depth), load(from->top[0])),
                         _mm256_sub_epi32(splat(query[1].depth), load(from->top[1])));
    const __m256i passed = _mm256_and_si256(inside, at_most(below_top, load(from->diameter)));
    const auto lanes = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(passed)));
    if (lanes != 0) return {from, lanes};
  }
  return {end, 0};
}
#endif

}  // namespace

WindowScan window_scan([[maybe_unused]] Simd simd) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (simd == Simd::avx2) return scan_avx2;
#endif
  return scan_portable;
}

}  // namespace lgrass::detail
