// The one place that says what is only rounding: in symmetry, signs, dominance, singularity and
// zero sums. Each is judged against its row, and against the precision that the numbers show.
#pragma once

#include <cstddef>

#include "lgrass/span.hpp"

namespace lgrass::detail {

inline constexpr double kDoubleRoundoff = 0x1p-53;

class Precision {
 public:
  /// Of doubles.
  Precision() = default;
  explicit Precision(double roundoff) : roundoff_(roundoff) {}

  /// Float32, some number of printed digits, or doubles. Short terms such as 1 and 0.25 add up
  /// exactly, so then any long digits in their `sums` are meant.
  static Precision of(Span<const double> terms, Span<const double> sums = {});

  double roundoff() const { return roundoff_; }
  bool is_double() const { return roundoff_ == kDoubleRoundoff; }

  /// May this be all that is left of terms that cancel, in a row with this diagonal?
  bool is_negligible(double entry, double diagonal) const;

  /// For an entry and its mirror. `diagonal` is the smaller of their two, or 0 in a graph.
  bool agree(double entry, double mirror, double diagonal) const;

  /// Is `excess`, the diagonal less the row's other magnitudes, not negative but for rounding?
  bool is_dominant(double excess, double diagonal, std::size_t terms) const;

  /// The share of a diagonal by which its row's sum may miss.
  double row_slack(std::size_t terms) const;

  /// By how much a row's sum misses zero, as a share of its diagonal, and no less than its last
  /// bits.
  double miss_of(double sum, double diagonal) const;

  /// `magnitude` is the sum of the terms' absolute values.
  bool sums_to_zero(double sum, double magnitude) const;

 private:
  friend class SingularityTest;

  /// That of the arithmetic, which is never as coarse as a few printed digits.
  double computed_roundoff() const;

  double roundoff_ = kDoubleRoundoff;
};

/// Do all of a component's rows sum to zero but for rounding?
class SingularityTest {
 public:
  /// `noise` is the sum of the row's negligible entries.
  void add_row(const Precision& precision, double excess, double diagonal, std::size_t terms,
               double noise);

  SingularityTest& operator+=(const SingularityTest& other_rows);

  bool is_singular() const;
  /// Some row's sum is not exactly 0.
  bool is_rounded() const { return magnitude_ > 0; }
  /// The rows are in excess so evenly that the caller may have meant a shift.
  bool may_be_shifted() const;

 private:
  std::size_t rows_ = 0;
  std::size_t rows_in_excess_ = 0;
  double sum_ = 0;
  double magnitude_ = 0;
  double diagonal_ = 0;
  /// What rounding in float32 could add to the sum.
  double drift_ = 0;
  bool within_doubles_ = true;
  bool within_precision_ = true;
  bool within_print_ = true;
  bool falls_short_ = false;
};

}  // namespace lgrass::detail
