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

/// A vector whose entry i is values[i * stride]. The space works on it divided by `scale`.
struct SideView {
  double* values;
  std::size_t stride = 1;
  double scale = 1;
};

/// Every sum has a fixed order, so nothing depends on the threads.
class KrylovSpace {
 public:
  /// A vector's product with the residual r, and the largest entry of some vector.
  struct Measures {
    Lanes product{};
    Lanes largest{};

    /// With those of other rows. A product that is not finite makes the largest entry infinite.
    Measures& operator+=(const Measures& other) {
      product += other.product;
      for (std::size_t k = 0; k < kMostLanes; ++k)
        largest[k] = std::isfinite(product[k]) ? std::max(largest[k], other.largest[k]) : HUGE_VAL;
      return *this;
    }
  };

  virtual ~KrylovSpace() = default;

  /// r is the sides, and x is 0. Returns r'r, in a unit of the space's own.
  virtual Lanes start(Span<const SideView> sides) = 0;
  /// z is the preconditioned residual. Returns r'z and the largest entry of z.
  virtual Measures precondition() = 0;
  /// The direction p becomes z + beta p. Returns p'Ap.
  virtual Lanes turn(const Lanes& beta) = 0;
  /// x gains alpha p. Returns r'r and the largest entry of x.
  virtual Measures step(const Lanes& alpha) = 0;
  /// p'Dp, where D is about the diagonal: the scale of the rounding in p'Ap.
  virtual Lanes direction_mass() = 0;
  /// Writes x over the sides.
  virtual void finish(Span<const SideView> sides) = 0;
};

/// A fixed, symmetric, positive semidefinite map that is near the inverse of one matrix.
class Approximation {
 public:
  virtual ~Approximation() = default;

  /// For up to `sides` of them. The space refers to this and to the team.
  virtual std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t sides) const = 0;
  /// In place. A null component may be added.
  virtual void apply(const Team& team, double* vector) const = 0;
  /// By how much the energy can fall before the space's recurrences mean nothing.
  virtual double reach() const { return 1e-26; }
};

}  // namespace lgrass::detail
