// The one place that says what is only rounding: in symmetry, signs, dominance, singularity and
// zero sums. Each is judged against its row, and against the precision that the numbers show.
#pragma once

#include <algorithm>
#include <cstddef>

#include "lgrass/span.hpp"

namespace lgrass::detail {

inline constexpr double kDoubleRoundoff = 0x1p-53;
inline constexpr double kFloatRoundoff = 0x1p-24;

class Precision {
 public:
  /// Files round their numbers, often to six digits, so any row may fall short by this share.
  static constexpr double kMostShortfall = 1e-5;
  /// An eigenvalue of the diagonally scaled matrix that is above this is never taken for rounding.
  static constexpr double kAlwaysResolved = 1e-8;

  /// Of doubles.
  Precision() = default;
  explicit Precision(double roundoff) : roundoff_(roundoff) {}

  /// Float32, some number of printed digits, or doubles. Short terms such as 1 and 0.25 add up
  /// exactly, so then any long digits in their `sums` are meant.
  static Precision of(Span<const double> terms, Span<const double> sums = {});

  /// Are they all as short as 1 and 0.25 are, so that their sums have no rounding?
  static bool add_up_exactly(Span<const double> terms);
  /// Does each have so few digits that it may have been rounded to be printed?
  static bool may_be_printed(Span<const double> values);

  double roundoff() const { return roundoff_; }
  bool is_double() const { return roundoff_ == kDoubleRoundoff; }

  /// May this be all that is left of terms that cancel, in a row with this diagonal?
  bool is_negligible(double entry, double diagonal) const;

  /// For an entry and its mirror. `diagonal` is the smaller of their two, or 0 in a graph.
  bool agree(double entry, double mirror, double diagonal) const;

  /// Is `excess`, the diagonal less the row's other magnitudes, not negative but for rounding?
  bool is_dominant(double excess, double diagonal, std::size_t terms) const;

  /// The share of a diagonal by which its row's sum may miss.
  double row_slack(std::size_t terms) const {
    constexpr double kAssemblyRoundings = 32;
    const auto count = static_cast<double>(terms);
    return 2 * roundoff_ + count * computed_roundoff() + kAssemblyRoundings * kDoubleRoundoff;
  }

  /// By how much a row's sum misses zero, as a share of its diagonal, and no less than its last
  /// bits.
  double miss_of(double sum, double diagonal) const;

  /// `magnitude` is the sum of the terms' absolute values.
  bool sums_to_zero(double sum, double magnitude) const;

 private:
  friend class SingularityTest;

  /// That of the arithmetic, which is never as coarse as a few printed digits.
  double computed_roundoff() const { return std::min(roundoff_, kFloatRoundoff); }

  double roundoff_ = kDoubleRoundoff;
};

/// Do all of a component's rows sum to zero but for rounding?
class SingularityTest {
 public:
  /// `noise` is the sum of the row's negligible entries.
  void add_row(const Precision& precision, double excess, double diagonal, std::size_t terms,
               double noise);

  SingularityTest& operator+=(const SingularityTest& other_rows);

  /// Numbers that are printed with a fixed count of decimals miss by more than their digits show.
  bool is_singular(bool may_be_printed) const;
  /// Some row's sum is not exactly 0.
  bool is_rounded() const { return magnitude_ > 0; }
  /// The rows miss so evenly, or so far beyond their precision, that a shift may have been meant.
  bool may_be_shifted(bool may_be_printed, bool adds_up_exactly) const;

 private:
  std::size_t rows_ = 0;
  std::size_t rows_in_excess_ = 0;
  double sum_ = 0;
  double magnitude_ = 0;
  double diagonal_ = 0;
  /// What the rounding of the diagonal's own sum, in floats or in doubles, could add to the sum.
  double drift_ = 0;
  bool within_doubles_ = true;
  bool within_precision_ = true;
  bool within_print_ = true;
  bool falls_short_ = false;
};

}  // namespace lgrass::detail
