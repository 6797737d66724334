// Preconditioned conjugate gradients, for several right-hand sides in step.
#pragma once

#include <bitset>

#include "host/linear/krylov_space.hpp"
#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

using LaneSet = std::bitset<kMostLanes>;

/// A power of two for VectorView::scale, which brings the first r'z near 1 without rounding.
double energy_scale(const Team& team, const Laplacian& matrix, const VectorView& view);

class ConjugateGradients {
 public:
  ConjugateGradients(KrylovSpace& space, Span<const VectorView> rhs) : space_(space) {
    space.start(rhs, lanes_);
  }

  /// Its r'z is that of the last precondition().
  const CgLane& operator[](std::size_t lane) const { return lanes_[lane]; }
  std::size_t steps() const { return lanes_[0].steps; }

  /// One iteration of the lanes that want one. False if there were none.
  bool step(const Stopping& stopping);

  /// The two halves of an iteration.
  void precondition() { space_.precondition(lanes_); }
  void advance(LaneSet active) {
    space_.advance({static_cast<unsigned>(active.to_ulong()), passes_negative_curvature_}, lanes_);
  }

  /// The last direction's p'Ap over its p'Dp.
  Lanes rayleigh_quotient() const;

  /// For a matrix that rounding may have made indefinite.
  void pass_negative_curvature() { passes_negative_curvature_ = true; }

 private:
  KrylovSpace& space_;
  CgLanes lanes_;
  bool passes_negative_curvature_ = false;
};

}  // namespace lgrass::detail
