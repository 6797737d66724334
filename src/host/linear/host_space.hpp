// A KrylovSpace whose vectors are in the host's memory.
#pragma once

#include "host/linear/krylov_space.hpp"

namespace lgrass::detail {

class HostSpace : public KrylovSpace {
 public:
  void start(Span<const VectorView> rhs, CgLanes& lanes) final {
    const Lanes squares = load(rhs);
    for (std::size_t k = 0; k < kMostLanes; ++k) lanes[k].start(squares[k]);
  }

  void precondition(CgLanes& lanes) final {
    const Measures found = apply_preconditioner();
    for (std::size_t k = 0; k < kMostLanes; ++k)
      lanes[k].record_preconditioned(found.product[k], found.largest[k]);
  }

  void advance(const StepRule& rule, CgLanes& lanes) final {
    Lanes factors{};
    for (std::size_t k = 0; k < kMostLanes; ++k) factors[k] = lanes[k].next_beta(rule.has(k));
    const Lanes curvature = update_direction(factors);
    for (std::size_t k = 0; k < kMostLanes; ++k) {
      lanes[k].record_direction(curvature[k], rule.has(k), rule);
      factors[k] = lanes[k].alpha;
    }
    const Measures found = update_solution(factors);
    for (std::size_t k = 0; k < kMostLanes; ++k)
      lanes[k].record_step(found.product[k], found.largest[k]);
  }

 protected:
  /// A vector's product with the residual r, and the largest entry of some vector.
  struct Measures {
    Lanes product{};
    Lanes largest{};

    /// Adds those of other rows.
    Measures& operator+=(const Measures& other) {
      product += other.product;
      for (std::size_t k = 0; k < kMostLanes; ++k)
        largest[k] = std::max(largest[k], other.largest[k]);
      return *this;
    }
  };

  /// Sets r to the right-hand sides and x to 0. Returns r'r.
  virtual Lanes load(Span<const VectorView> rhs) = 0;
  /// Returns r'z and the largest entry of z.
  virtual Measures apply_preconditioner() = 0;
  /// The direction p becomes z + beta p. Returns p'Ap.
  virtual Lanes update_direction(const Lanes& beta) = 0;
  /// x gains alpha p. Returns r'r and the largest entry of x.
  virtual Measures update_solution(const Lanes& alpha) = 0;
};

}  // namespace lgrass::detail
