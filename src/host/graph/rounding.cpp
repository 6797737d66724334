#include "host/graph/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "host/words/number_text.hpp"

namespace lgrass::detail {
namespace {

constexpr int kFewestRoundedDigits = 6;
// Assembling finite elements loses a few digits of a double to cancellation.
constexpr double kCancelled = 1e-12;
// An entry and its mirror that each come from a small inverse, as in image matting, lose more.
constexpr double kComputedApart = 1e-8;

int significant_digits(double value) {
  const std::string text = number_text(value);
  std::string digits;
  for (const char c : text.substr(0, text.find('e'))) {
    if (c >= '0' && c <= '9' && (c != '0' || !digits.empty())) digits += c;
  }
  return static_cast<int>(digits.find_last_not_of('0') + 1);
}

bool has_at_most_bits(double value, int bits) {
  int exponent = 0;
  const double scaled = std::ldexp(std::frexp(value, &exponent), bits);
  return scaled == std::floor(scaled);
}

struct Looks {
  bool all_floats = true;
  bool has_long_bits = false;
  int digits = 0;

  explicit Looks(Span<const double> values) {
    constexpr std::size_t kSamples = 512;
    // An odd step does not keep to one place in a lattice's rows.
    const std::size_t step = (values.size() / kSamples) | 1;
    for (std::size_t i = 0; i < values.size(); i += step) {
      all_floats &= has_at_most_bits(values[i], std::numeric_limits<float>::digits);
      if (std::abs(values[i]) < 0x1p24 && values[i] == std::floor(values[i])) continue;
      has_long_bits |= !has_at_most_bits(values[i], 16);
      digits = std::max(digits, significant_digits(values[i]));
    }
  }
};

}  // namespace

Precision Precision::of(Span<const double> terms, Span<const double> sums) {
  const Looks own(terms);
  const Looks summed(sums);
  if (own.all_floats && summed.all_floats)
    return own.has_long_bits ? Precision(kFloatRoundoff) : Precision();
  const int digits = std::max(own.digits, summed.digits);
  if (own.digits < kFewestRoundedDigits || digits > std::numeric_limits<double>::digits10)
    return {};
  const double printed = 5 * std::pow(10.0, -digits);
  const bool are_printed_floats =
      own.digits >= 8 && digits <= std::numeric_limits<float>::max_digits10;
  return Precision(are_printed_floats ? kFloatRoundoff : printed);
}

bool Precision::add_up_exactly(Span<const double> terms) {
  const Looks looks(terms);
  return looks.all_floats && !looks.has_long_bits;
}

bool Precision::may_be_printed(Span<const double> values) {
  return Looks(values).digits <= std::numeric_limits<double>::digits10;
}

bool Precision::is_negligible(double entry, double diagonal) const {
  return std::abs(entry) <= std::max(kCancelled, 8 * computed_roundoff()) * std::abs(diagonal);
}

bool Precision::agree(double entry, double mirror, double diagonal) const {
  const double last_digit = diagonal != 0 ? 2 * roundoff_ : 0;
  const double share = std::max({1e-9, 8 * computed_roundoff(), last_digit});
  return std::abs(entry - mirror) <= share * std::max(std::abs(entry), std::abs(mirror)) ||
         is_negligible(entry - mirror, diagonal) ||
         (entry != 0 && mirror != 0 && std::abs(entry - mirror) <= kComputedApart * diagonal);
}

bool Precision::is_dominant(double excess, double diagonal, std::size_t terms) const {
  return excess >= -std::max(kMostShortfall, row_slack(terms)) * (diagonal - excess) &&
         std::isfinite(excess);
}

double Precision::miss_of(double sum, double diagonal) const {
  return std::abs(sum / diagonal) + 2 * computed_roundoff();
}

// Subtracting a mean leaves that mean's own rounding in every term.
bool Precision::sums_to_zero(double sum, double magnitude) const {
  return std::abs(sum) <= std::max(roundoff_, 16 * computed_roundoff()) * magnitude;
}

void SingularityTest::add_row(const Precision& precision, double excess, double diagonal,
                              std::size_t terms, double noise) {
  const double miss = std::abs(excess) - noise;
  const bool within_doubles = miss <= Precision().row_slack(terms) * diagonal;
  within_doubles_ &= within_doubles;
  within_precision_ &= miss <= precision.row_slack(terms) * diagonal;
  within_print_ &= precision.is_dominant(-std::abs(excess), diagonal, terms);
  falls_short_ |= excess < 0 && !within_doubles;
  ++rows_;
  rows_in_excess_ += excess > 0 ? 1 : 0;
  sum_ += excess;
  magnitude_ += std::abs(excess);
  diagonal_ += diagonal;
  const double roundoff = precision.roundoff_ == kFloatRoundoff ? kFloatRoundoff : kDoubleRoundoff;
  drift_ += (1 + static_cast<double>(terms) / 4) * roundoff * diagonal;
}

SingularityTest& SingularityTest::operator+=(const SingularityTest& other_rows) {
  rows_ += other_rows.rows_;
  rows_in_excess_ += other_rows.rows_in_excess_;
  sum_ += other_rows.sum_;
  magnitude_ += other_rows.magnitude_;
  diagonal_ += other_rows.diagonal_;
  drift_ += other_rows.drift_;
  within_doubles_ &= other_rows.within_doubles_;
  within_precision_ &= other_rows.within_precision_;
  within_print_ &= other_rows.within_print_;
  falls_short_ |= other_rows.falls_short_;
  return *this;
}

// Rounding errs both ways, and a shift only one. So a row that falls short gives rounding away.
bool SingularityTest::is_singular(bool may_be_printed) const {
  if (within_doubles_) return true;
  if (within_precision_ && (falls_short_ || sum_ <= drift_)) return true;
  // The total is x'Ax for a constant x. In numbers of full precision, a positive one is a shift.
  const double most_sum = may_be_printed ? std::min(magnitude_ / 2, 1e-9 * diagonal_) : drift_;
  return within_print_ && falls_short_ && sum_ <= most_sum;
}

bool SingularityTest::may_be_shifted(bool may_be_printed, bool adds_up_exactly) const {
  if (!within_precision_ && !may_be_printed) return sum_ < -drift_;
  const bool is_even = 10 * rows_in_excess_ >= 9 * rows_ || sum_ <= -0.99 * magnitude_;
  const double explained = adds_up_exactly     ? 0
                           : within_doubles_   ? drift_ + 2 * kDoubleRoundoff * diagonal_
                           : within_precision_ ? kFloatRoundoff / 2 * diagonal_
                                               : 0;
  return is_even && std::abs(sum_) > explained;
}

}  // namespace lgrass::detail
