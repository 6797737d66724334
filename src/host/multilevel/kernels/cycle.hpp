// The multigrid cycle: forward Gauss-Seidel, a coarse correction, and backward Gauss-Seidel.
//
// Piecewise constant prolongation makes a plain coarse correction too small, and more so with each
// level. Hence a level is visited twice where that is cheap, under a polynomial (Axelsson and
// Vassilevski's AMLI). If B is its cycle and A its matrix, an eigenvalue t of BA becomes t (c1 - c2
// t). That is at most a constant T, and positive up to a root beyond T. By induction every BA has
// its eigenvalues in (0, T], so fixed coefficients are safe on any graph, and the cycle is a fixed,
// symmetric, positive definite map.
#pragma once

#include "host/multilevel/kernels/packs.hpp"
#include "host/multilevel/levels/polynomial.hpp"

LGRASS_BEGIN_KERNELS

/// Calls body(slices, block) for each block. Flattening is only for speed.
template <class Real, class Weight, class Body>
void sweep(const Team& team, const Level<Weight>& level, const Body& body) {
  const auto task = [&](std::size_t block, std::size_t /*worker*/) __attribute__((flatten)) {
    const FlushToZero flush(std::is_same_v<Real, float>);
    body(level.slices_of(block), block);
  };
  team.for_local_tasks(level.blocks(), task);
}

template <class Weight, class Real, std::size_t kLanes>
class Cycle {
 public:
  using P = Packs<Real, kLanes>;
  using Pack = typename P::Pack;
  using Place = typename P::Place;
  using Term = typename P::Term;

  /// It has no vectors for the levels above `first_depth`.
  explicit Cycle(const Levels<Weight>& all, std::size_t first_depth = 0)
      : all_(all), b_(all.levels.size()), x_(all.levels.size()) {
    for (std::size_t depth = first_depth; depth < all.levels.size(); ++depth) {
      b_[depth] = vector_for(all.levels[depth], 1);
      x_[depth] = vector_for(all.levels[depth], all.is_smoothed ? 2 : 1);
    }
    if (all.coarsest) std::fill(x_.back().begin(), x_.back().end(), 0);
    const auto by_rows = [](const auto& a, const auto& b) { return a.rows < b.rows; };
    if (all.is_smoothed && !kSkipsCopy)
      residual_ = vector_for(*std::max_element(all.levels.begin(), all.levels.end(), by_rows), 1);
  }

  static Array<Real> vector_for(const Level<Weight>& level, std::size_t copies) {
    Array<Real> vector(copies * kLanes * level.rows);
    std::fill_n(vector.data(), kLanes * kSlice, 0);
    return vector;
  }

  /// Outside the smoother, x equals its lagged copy. Eight lanes then read x itself, which saves
  /// memory traffic. Fewer lanes keep the copy, since mapping each gathered index would cost more.
  static constexpr bool kSkipsCopy = kLanes > 2;

  /// Stores a pack of a vector that product() will read.
  static void store_operand(const Level<Weight>& level, Place place, Real* x, const Pack& pack) {
    P::store(x + place.at(), pack);
    if (!kSkipsCopy) store_copy(level, place, x, pack);
  }

  /// The rows of A x.
  static Pack product(const Level<Weight>& level, Place place, const Real* x) {
    const auto copy_offset = static_cast<std::uint32_t>(level.rows);
    return P::by_row(level.excess, place) * P::load(x + place.at()) -
           (P::template row_sums<Term::difference, false>(level.lower, place, x) +
            P::template row_sums<Term::difference, kSkipsCopy>(level.upper, place, x, copy_offset));
  }

  /// run() reads the first and writes the second.
  Real* input(std::size_t depth = 0) { return b_[depth].data(); }
  Real* output(std::size_t depth = 0) { return x_[depth].data(); }

  void run(const Team& team, std::size_t depth = 0) {
    run_until_post_smoothing(team, depth);
    sweep<Real>(team, all_.levels[depth],
                [&](Range /*slices*/, std::size_t block) { post_smooth(block, depth); });
  }

  /// The two halves of run(), so that a caller can use each block's result while it is in the
  /// cache.
  void run_until_post_smoothing(const Team& team, std::size_t depth = 0) {
    if (!all_.is_smoothed) return;
    const Level<Weight>& level = all_.levels[depth];
    Real* const x = x_[depth].data();
    each_pack(team, level, [&level, b = b_[depth].data(), x](Place place) {
      const Pack sums = P::template row_sums<Term::weighted, false>(level.lower, place, x);
      store_operand(level, place, x,
                    (P::load(b + place.at()) + sums) * P::by_row(level.inverse, place));
    });
    if (depth + 1 == all_.levels.size()) return renew_copy(team, level, x);
    restrict_residual(team, depth);
    solve_coarse(team, depth + 1);
    each_pack(team, level, [&level, x, coarse = x_[depth + 1].data()](Place place) {
      const Pack sum = P::load(x + place.at()) +
                       P::gather(coarse, level.prolongation.data() + kSlice * place.slice, place);
      P::store(x + place.at(), sum);
      store_copy(level, place, x, sum);
    });
  }

  // Only the colours are reversed. The rows of one are independent, and faster to read forward.
  void post_smooth(std::size_t block, std::size_t depth = 0) {
    const Level<Weight>& level = all_.levels[depth];
    const Real* const b = b_[depth].data();
    Real* const x = x_[depth].data();
    const Range slices = level.slices_of(block);
    if (!all_.is_smoothed) {
      return P::for_each(slices, [&](Place place) {
        P::store(x + place.at(), P::load(b + place.at()) * P::by_row(level.inverse, place));
      });
    }
    const auto relax = [&level, b, x](Place place) {
      const Pack own =
          P::load(b + place.at()) + P::by_row(level.damping, place) * P::load(x + place.at());
      const Pack sums = P::template row_sums<Term::weighted, false>(level.lower, place, x) +
                        P::template row_sums<Term::weighted, false>(level.upper, place, x);
      P::store(x + place.at(), (own + sums) * P::by_row(level.inverse, place));
    };
    const std::vector<std::uint32_t>& ends = level.colour_ends[block];
    for (std::size_t colour = ends.size(); colour-- > 0;) {
      const std::size_t first = colour == 0 ? 0 : ends[colour - 1];
      P::for_each({slices.begin + first, slices.begin + ends[colour]}, relax);
    }
  }

  /// The coarse correction on that level, from its input() to its output().
  void solve_coarse(const Team& team, std::size_t depth) {
    const Level<Weight>& level = all_.levels[depth];
    Real* const b = b_[depth].data();
    Real* const x = x_[depth].data();
    if (all_.coarsest && depth + 1 == all_.levels.size())
      return solve_coarsest(b, kLargestEigenvalue, x);
    run(team, depth);
    if (!level.is_visited_twice) return;
    if (!kSkipsCopy) renew_copy(team, level, x);
    const auto c1 = static_cast<Real>(kShareOfRhs);
    const auto c2 = static_cast<Real>(kShareOfProduct);
    each_pack(team, level, [&level, b, x, c1, c2](Place place) {
      P::store(b + place.at(), c1 * P::load(b + place.at()) - c2 * product(level, place, x));
    });
    run(team, depth);
  }

 private:
  template <class Body>
  void each_pack(const Team& team, const Level<Weight>& level, const Body& body) const {
    sweep<Real>(team, level,
                [&](Range slices, std::size_t /*block*/) { P::for_each(slices, body); });
  }

  static void store_copy(const Level<Weight>& level, Place place, Real* x, const Pack& pack) {
    if (level.is_copied[place.slice] != 0) P::store(x + kLanes * level.rows + place.at(), pack);
  }

  void renew_copy(const Team& team, const Level<Weight>& level, Real* x) const {
    each_pack(team, level,
              [&level, x](Place place) { store_copy(level, place, x, P::load(x + place.at())); });
  }

  // After a forward sweep from 0, the residual is the upper part of the matrix times x.
  void restrict_residual(const Team& team, std::size_t depth) {
    const Level<Weight>& level = all_.levels[depth];
    const Level<Weight>& coarse = all_.levels[depth + 1];
    Real* const residual = kSkipsCopy ? x_[depth].data() + kLanes * level.rows : residual_.data();
    std::fill_n(residual, kLanes * kSlice, 0);
    each_pack(team, level, [&level, x = x_[depth].data(), residual](Place place) {
      const auto copy_offset = static_cast<std::uint32_t>(level.rows);
      P::store(residual + place.at(), P::by_row(level.damping, place) * P::load(x + place.at()) +
                                          P::template row_sums<Term::weighted, kSkipsCopy>(
                                              level.upper, place, x, copy_offset));
    });
    each_pack(team, coarse, [&coarse, residual, b = b_[depth + 1].data()](Place place) {
      P::store(b + place.at(),
               P::template row_sums<Term::value, false>(coarse.restriction, place, residual));
    });
  }

  __attribute__((flatten)) void solve_coarsest(const Real* b, double factor, Real* x) const {
    all_.coarsest->template solve<kLanes>(b, factor, x);
  }

  const Levels<Weight>& all_;
  std::vector<Array<Real>> b_;
  /// The second half of each is the lagged copy, which the smoother's Jacobi couplings read.
  std::vector<Array<Real>> x_;
  /// Shared by all levels. With kSkipsCopy, the lagged copy of x holds the residual instead.
  Array<Real> residual_;
};

LGRASS_END_KERNELS
