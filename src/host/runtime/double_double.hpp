#pragma once

#include <cmath>

namespace lgrass::detail {

/// A sum in double-double precision, by Knuth's error-free addition (TwoSum).
/// Knuth's two-sum: `low` collects what adding the term to `high` rounds away. It serves vectors
/// too.
template <class Real>
inline void add_compensated(Real& high, Real& low, Real term) {
  const Real sum = high + term;
  const Real absorbed = sum - high;
  low += (high - (sum - absorbed)) + (term - absorbed);
  high = sum;
}

struct DoubleDouble {
  double high = 0;
  double low = 0;

  double value() const { return high + low; }

  DoubleDouble& operator+=(double term) {
    add_compensated(high, low, term);
    return *this;
  }

  /// Adds a times b, with the product's own rounding.
  void add_product(double a, double b) {
    const double product = a * b;
    *this += product;
    low += std::fma(a, b, -product);
  }

  /// Afterwards `high` is the nearest double.
  void normalise() { *this = (DoubleDouble{high} += low); }
};

}  // namespace lgrass::detail
