// What conjugate gradients need of a matrix and its preconditioner. The vectors stay behind this
// interface, in whatever order and precision suit them.
#pragma once

#include <memory>

#include "host/linear/block.hpp"
#include "host/linear/cg_lane.hpp"
#include "lgrass/span.hpp"

namespace lgrass::detail {

using Lanes = Block<kMostLanes>;
using CgLanes = std::array<CgLane, kMostLanes>;

/// How many vectors to take next. Eight lanes cost about as much as three vectors one by one.
inline std::size_t batch_size(std::size_t vectors_left) {
  return vectors_left <= 3 ? 1 : std::min(vectors_left, kMostLanes);
}

/// A right-hand side or a solution, whose entry i is values[i * stride]. CG divides it by `scale`.
struct VectorView {
  double* values;
  std::size_t stride = 1;
  double scale = 1;

  double& operator[](std::size_t i) const { return values[i * stride]; }
};

/// Each operation records what it measures in the lanes. Every sum has a fixed order, so nothing
/// depends on the threads.
class KrylovSpace {
 public:
  virtual ~KrylovSpace() = default;

  /// Sets the residual r to the right-hand sides, and x to 0.
  virtual void start(Span<const VectorView> rhs, CgLanes& lanes) = 0;
  /// z becomes the preconditioned residual.
  virtual void precondition(CgLanes& lanes) = 0;
  /// The direction p becomes z + beta p, and x gains alpha p.
  virtual void advance(const StepRule& rule, CgLanes& lanes) = 0;
  /// p'Dp, where D is about the diagonal: the scale of the rounding in p'Ap.
  virtual Lanes direction_mass() = 0;
  /// Overwrites the right-hand sides with x.
  virtual void finish(Span<const VectorView> rhs) = 0;
};

class DeviceHierarchy;

/// A fixed, symmetric, positive semidefinite map that is near the inverse of one matrix.
class ApproximateInverse {
 public:
  virtual ~ApproximateInverse() = default;

  /// The vectors for up to `lanes` right-hand sides. They refer to this and to the team.
  virtual std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const = 0;
  /// In place, to at most kMostLanes vectors, whose scales it ignores. A null component may be
  /// added.
  virtual void apply_block(const Team& team, Span<const VectorView> vectors) const = 0;
  void apply(const Team& team, double* vector) const {
    apply_block(team, std::array{VectorView{vector}});
  }
  /// apply_block(), but perhaps in floats, which is faster and is linear only to their precision.
  /// The entries must be about as large as the roots of their diagonals.
  virtual void apply_roughly(const Team& team, Span<const VectorView> vectors) const {
    apply_block(team, vectors);
  }
  /// The relative r'z below which CG's recurrences are only rounding.
  virtual double attainable_energy() const { return 1e-26; }
  /// Null unless it is applied on a GPU.
  virtual const DeviceHierarchy* on_device() const { return nullptr; }
};

}  // namespace lgrass::detail
