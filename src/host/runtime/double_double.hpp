#pragma once

#include <cmath>

namespace lgrass::detail {

/// A sum in double-double precision, by Knuth's error-free addition (TwoSum).
struct DoubleDouble {
  double high = 0;
  double low = 0;

  double value() const { return high + low; }

  DoubleDouble& operator+=(double term) {
    const double sum = high + term;
    const double absorbed = sum - high;
    low += (high - (sum - absorbed)) + (term - absorbed);
    high = sum;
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
