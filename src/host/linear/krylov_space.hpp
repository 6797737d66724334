// What conjugate gradients need of a matrix and its preconditioner. The vectors stay behind this
// interface, in whatever order and precision suit them.
#pragma once

#include <memory>

#include "host/linear/block.hpp"
#include "lgrass/span.hpp"

namespace lgrass::detail {

/// How many right-hand sides are solved together.
inline constexpr std::size_t kMostLanes = 8;
using Lanes = Block<kMostLanes>;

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

/// Every sum has a fixed order, so nothing depends on the threads.
class KrylovSpace {
 public:
  /// A vector's product with the residual r, and the largest entry of some vector.
  struct Measures {
    Lanes product{};
    Lanes largest{};

    /// Adds those of other rows. A product that is not finite makes the largest entry infinite.
    Measures& operator+=(const Measures& other) {
      product += other.product;
      for (std::size_t k = 0; k < kMostLanes; ++k)
        largest[k] = std::isfinite(product[k]) ? std::max(largest[k], other.largest[k]) : HUGE_VAL;
      return *this;
    }
  };

  virtual ~KrylovSpace() = default;

  /// Sets r to the right-hand sides and x to 0. Returns r'r, in the space's own units.
  virtual Lanes start(Span<const VectorView> rhs) = 0;
  /// z is the preconditioned residual. Returns r'z and the largest entry of z.
  virtual Measures precondition() = 0;
  /// The direction p becomes z + beta p. Returns p'Ap.
  virtual Lanes update_direction(const Lanes& beta) = 0;
  /// x gains alpha p. Returns r'r and the largest entry of x.
  virtual Measures update_solution(const Lanes& alpha) = 0;
  /// p'Dp, where D is about the diagonal: the scale of the rounding in p'Ap.
  virtual Lanes direction_mass() = 0;
  /// Overwrites the right-hand sides with x.
  virtual void finish(Span<const VectorView> rhs) = 0;
};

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
};

}  // namespace lgrass::detail
