#include "host/contest/recover/window_scan.hpp"

#include "host/runtime/portable.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#include <immintrin.h>
#endif

namespace lgrass::detail {
namespace {

std::size_t scan_portable(const RecentEdges& edges, std::size_t from, const Query& query) {
  for (; from < edges.count; ++from) {
    if (query[0].admits(edges.centre[0][from]) && query[1].admits(edges.centre[1][from]) &&
        edges.spans_depths(from, query)) {
      break;
    }
  }
  return from;
}

#ifdef LGRASS_HAS_AVX2_CODE
LGRASS_AVX2 __m256i load(const RecentEdges::Column& column, std::size_t from) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(column.data() + from));
}

LGRASS_AVX2 __m256i splat(std::uint32_t value) {
  return _mm256_set1_epi32(static_cast<int>(value));
}

// One bit for each lane where a <= b, unsigned.
LGRASS_AVX2 unsigned at_most(__m256i a, __m256i b) {
  const __m256i equal = _mm256_cmpeq_epi32(_mm256_min_epu32(a, b), a);
  return static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(equal)));
}

LGRASS_AVX2 std::size_t scan_avx2(const RecentEdges& edges, std::size_t from, const Query& query) {
  for (; from < edges.count; from += 8) {
    const unsigned inside =
        at_most(_mm256_sub_epi32(load(edges.centre[0], from), splat(query[0].first)),
                splat(query[0].last - query[0].first)) &
        at_most(_mm256_sub_epi32(load(edges.centre[1], from), splat(query[1].first)),
                splat(query[1].last - query[1].first));
    const __m256i below_top =
        _mm256_max_epu32(_mm256_sub_epi32(splat(query[0].depth), load(edges.top[0], from)),
                         _mm256_sub_epi32(splat(query[1].depth), load(edges.top[1], from)));
    const unsigned passed = inside & at_most(below_top, load(edges.diameter, from));
    if (passed != 0) return from + lowest_bit(passed);
  }
  return from;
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
