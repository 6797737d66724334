// The new directions for a block of approximate eigenvectors, and how far off each vector is.
//
// Small eigenvalues want the preconditioned residual. Where all are large, as in an expander, no
// inverse of L brings them further apart, and a Chebyshev filter does so for less.
#pragma once

#include "host/eigen/subspace.hpp"
#include "host/solve/methods/plan.hpp"

namespace lgrass::detail {

/// What is known of the spectrum so far.
struct Bounds {
  /// The least eigenvalue beside the null vectors.
  double least;
  /// The first that is not wanted soon, and the greatest Ritz value that is kept.
  double beyond;
  double greatest;
};

struct Misfits {
  /// About r' pinv(L) r / lambda. Some eigenvalue is within the square root of this share.
  Lanes squares;
  /// The least eigenvalue that doubles can resolve for each vector.
  Lanes floors;
};

class Corrector {
 public:
  Corrector(const Pencil& pencil, const Plan& plan) : pencil_(pencil), plan_(plan) {}

  /// In place: about pinv(L) M times the block.
  void smooth(Lanes* block) const;

  /// Judges the vectors, apart from the locked ones, and starts on their `directions`.
  Misfits judge(const Lanes* x, const Lanes& values, const Columns& locked, const Bounds& bounds,
                Lanes* directions, Lanes* work);
  /// Finishes those directions, once it is known that they are needed.
  void finish(const Lanes* x, const Bounds& bounds, Tall& directions, Tall& work);

  /// Takes the next preconditioner of the plan, if there is one.
  void fall_back() { stage_ = std::min(stage_ + 1, plan_.size() - 1); }

  /// "filter" if that made most of the directions, and otherwise the preconditioner's method.
  const char* method() const;

 private:
  void precondition(Lanes* block) const;

  const Pencil& pencil_;
  const Plan& plan_;
  std::size_t stage_ = 0;
  bool is_filtering_ = false;
  std::size_t filtered_ = 0;
  std::size_t preconditioned_ = 0;
};

}  // namespace lgrass::detail
