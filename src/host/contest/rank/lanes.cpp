#include "host/contest/rank/lanes.hpp"

#ifdef LGRASS_HAS_AVX2_CODE
#include <immintrin.h>
#endif

namespace lgrass::detail {
namespace {

// x is within beta of u exactly when 2 * depth(lca(x, u)) >= depth(x) + top.
struct Ball {
  Place centre;
  /// depth(u) - beta.
  std::uint32_t top;

  Ball(const CoverTree& tree, Place place, std::uint32_t beta)
      : centre(place), top(tree.depth(place) - beta) {}

  bool holds(const CoverTree& tree, Place place, std::uint32_t depth) const {
    return 2 * tree.depth(tree.lca(place, centre)) >= depth + top;
  }
};

#ifdef LGRASS_HAS_AVX2_CODE
// Places and depths are below 2^30, so signed comparisons and indices serve.
static_assert(kMaxNodes < 1 << 30);

using Vector = __m256i;

LGRASS_AVX2 Vector splat(std::uint32_t value) { return _mm256_set1_epi32(static_cast<int>(value)); }

LGRASS_AVX2 Vector load(const IdLanes& lanes) {
  return _mm256_loadu_si256(reinterpret_cast<const Vector*>(lanes.data()));
}

LGRASS_AVX2 unsigned bits_of(Vector mask) {
  return static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(mask)));
}

// The word at `first + 8 * index` bytes, or `others` where the mask is clear.
LGRASS_AVX2 Vector gather(const void* first, Vector index, Vector mask, Vector others) {
  return _mm256_mask_i32gather_epi32(others, static_cast<const int*>(first), index, mask, 8);
}

// For a power of two, or a number that a float does not round up to one.
LGRASS_AVX2 Vector highest_bits(Vector values) {
  const Vector as_float = _mm256_castps_si256(_mm256_cvtepi32_ps(values));
  return _mm256_sub_epi32(_mm256_srli_epi32(_mm256_slli_epi32(as_float, 1), 24), splat(127));
}

// LcaView's method. A gather reads one word, of an entry of 16 bytes or the upper half of a Lineal.
LGRASS_AVX2 inline __attribute__((always_inline)) Vector lcas_of(const LcaView& lca, Vector x,
                                                                 Vector y) {
  const Vector one = splat(1);
  const Vector a = _mm256_min_epu32(x, y);
  const Vector b = _mm256_max_epu32(x, y);
  const Vector first = _mm256_add_epi32(_mm256_srli_epi32(a, 5), one);
  const Vector last = _mm256_srli_epi32(b, 5);
  static_assert(kLcaBlock == 1 << 5 && sizeof(LcaEntry) == 16);
  const Vector together = _mm256_cmpgt_epi32(first, last);
  const Vector apart = _mm256_cmpeq_epi32(together, splat(0));
  const Vector has_between = _mm256_cmpgt_epi32(last, first);

  const Vector at_b = _mm256_add_epi32(b, b);
  Vector least =
      _mm256_min_epu32(gather(&lca.entries->least_after, _mm256_add_epi32(a, a), apart, a),
                       gather(&lca.entries->least_up_to, at_b, apart, a));
  if (bits_of(has_between) != 0) {
    const Vector level = highest_bits(_mm256_sub_epi32(last, first));
    const Vector row = _mm256_mullo_epi32(level, splat(static_cast<std::uint32_t>(lca.blocks)));
    const Vector later = _mm256_sub_epi32(last, _mm256_sllv_epi32(one, level));
    const char* const parents = reinterpret_cast<const char*>(lca.table) + sizeof(Place);
    least = _mm256_min_epu32(
        least, _mm256_min_epu32(gather(parents, _mm256_add_epi32(row, first), has_between, a),
                                gather(parents, _mm256_add_epi32(row, later), has_between, a)));
  }
  const Vector in_block = _mm256_andnot_si256(_mm256_cmpeq_epi32(a, b), together);
  if (bits_of(in_block) == 0) return least;
  const Vector after_a = _mm256_add_epi32(_mm256_and_si256(a, splat(kLcaBlock - 1)), one);
  const Vector lineage =
      _mm256_srlv_epi32(gather(&lca.entries->lineage, at_b, in_block, a), after_a);
  const Vector lowest = _mm256_and_si256(lineage, _mm256_sub_epi32(splat(0), lineage));
  const Vector child = _mm256_add_epi32(_mm256_add_epi32(a, one), highest_bits(lowest));
  return gather(&lca.entries->parent, _mm256_add_epi32(child, child), in_block, least);
}

LGRASS_AVX2 void find_lcas_avx2(const LcaView lca, Span<const EndLanes> edges, IdLanes* lcas) {
  for (const EndLanes& eight : edges) {
    _mm256_storeu_si256(reinterpret_cast<Vector*>(lcas++),
                        lcas_of(lca, load(eight.u), load(eight.v)));
  }
}

LGRASS_AVX2 inline __attribute__((always_inline)) unsigned held_by(const LcaView& lca,
                                                                   const TreeNode* nodes, Ball ball,
                                                                   const IdLanes& places,
                                                                   const IdLanes& depths) {
  const Vector meeting = lcas_of(lca, load(places), splat(ball.centre));
  const Vector words = _mm256_add_epi32(meeting, _mm256_add_epi32(meeting, meeting));
  const Vector depth =
      _mm256_i32gather_epi32(reinterpret_cast<const int*>(&nodes->depth), words, 4);
  const Vector needed = _mm256_add_epi32(load(depths), splat(ball.top));
  return bits_of(_mm256_cmpgt_epi32(needed, _mm256_add_epi32(depth, depth))) ^ 0xFFU;
}

// A ball reaches from its top to a diameter below.
LGRASS_AVX2 Vector within_depths(Ball ball, Vector diameter, const IdLanes& depths) {
  const Vector below_top = _mm256_sub_epi32(load(depths), splat(ball.top));
  return _mm256_cmpeq_epi32(_mm256_min_epu32(below_top, diameter), below_top);
}

LGRASS_AVX2 void find_covered_avx2(const CoverTree& tree, Ball at_u, Ball at_v, std::uint32_t beta,
                                   Span<const CoverLanes> edges, std::uint8_t* covered) {
  const LcaView lca = tree.lca;
  const TreeNode* const nodes = tree.forest.nodes.data();
  for (const auto& [places, depths] : edges) {
    unsigned bits = bits_of(_mm256_and_si256(within_depths(at_u, splat(2 * beta), depths.u),
                                             within_depths(at_v, splat(2 * beta), depths.v)));
    if (bits != 0) bits &= held_by(lca, nodes, at_u, places.u, depths.u);
    if (bits != 0) bits &= held_by(lca, nodes, at_v, places.v, depths.v);
    *covered++ = static_cast<std::uint8_t>(bits);
  }
}
#endif

}  // namespace

void find_lcas([[maybe_unused]] Simd simd, const LcaView& lca, Span<const EndLanes> edges,
               IdLanes* lcas) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (simd == Simd::avx2) return find_lcas_avx2(lca, edges, lcas);
#endif
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      lcas[i][lane] = lca(edges[i].u[lane], edges[i].v[lane]);
  }
}

void find_covered([[maybe_unused]] Simd simd, const CoverTree& tree, const Candidate& recovered,
                  Span<const CoverLanes> edges, std::uint8_t* covered) {
  const std::uint32_t beta = tree.beta(recovered);
  const Ball at_u(tree, recovered.u, beta);
  const Ball at_v(tree, recovered.v, beta);
#ifdef LGRASS_HAS_AVX2_CODE
  static_assert(sizeof(TreeNode) == 3 * sizeof(int));
  if (simd == Simd::avx2 && tree.forest.nodes.size() < INT32_MAX / 3) {
    return find_covered_avx2(tree, at_u, at_v, beta, edges, covered);
  }
#endif
  for (const auto& [places, depths] : edges) {
    unsigned bits = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const bool holds = at_u.holds(tree, places.u[lane], depths.u[lane]) &&
                         at_v.holds(tree, places.v[lane], depths.v[lane]);
      bits |= (holds ? 1U : 0U) << lane;
    }
    *covered++ = static_cast<std::uint8_t>(bits);
  }
}

}  // namespace lgrass::detail
