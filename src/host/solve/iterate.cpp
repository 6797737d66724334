#include "host/solve/iterate.hpp"

namespace lgrass::detail {
namespace {

struct Magnitudes {
  double largest = 0;
  double squares = 0;

  Magnitudes& operator+=(const Magnitudes& other) {
    largest = std::max(largest, other.largest);
    squares += other.squares;
    return *this;
  }
};

}  // namespace

Iterate::Iterate(const Team& team, const System& system, const DoubleDoubleVector& b,
                 DoubleDoubleVector& x)
    : team_(team), system_(system), b_(b), x_(x), r_(b.high.size()) {
  // A guess's component along an unknown null vector would stay, and might cancel every digit.
  if (system.has_unknown_null_vectors) x_ = {};
  if (!x_.high.empty()) keep_guess_if_useful();
}

// Projects repeatedly, since the rounding from removing a huge constant is a constant too.
void Iterate::remove_null_part() {
  team_.fill(x_.low.data(), x_.low.size(), 0.0);
  measure_x();
  if (!system_.components.has_singular() && !system_.is_doubled()) return;
  for (double before = HUGE_VAL; size_ < before / 2; measure_x()) {
    before = size_;
    system_.components.project(team_, x_.high.data());
  }
}

void Iterate::keep_guess_if_useful() {
  x_.low = {};
  remove_null_part();
  // The guess has a smaller error than 0, in the A-norm, if x'(b + r) is positive.
  detail::find_residual(team_, system_, b_, x_, r_);
  const double gain = sum_of(
      team_, r_.size(), [&](std::size_t i) { return x_.high[i] / size_ * (b_.high[i] + r_[i]); });
  has_true_residual_ = gain > 0 && std::isfinite(gain);
  if (has_true_residual_) return;
  x_ = {};
  size_ = residual_floor_ = 0;
}

void Iterate::measure_x() {
  const Span<const double> volumes = system_.graph.data().volumes;
  const Magnitudes all = sum_of(team_, x_.high.size(), [&](std::size_t row) {
    const double diagonal = system_.is_dominant ? volumes[row] : system_.given_diagonal(row);
    const double current = kDoubleRoundoff / 2 * diagonal * x_.high[row];
    return Magnitudes{std::abs(x_.high[row]), current * current};
  });
  size_ = std::isnan(all.squares) ? HUGE_VAL : all.largest;
  residual_floor_ = std::sqrt(std::min(all.squares, std::numeric_limits<double>::max()));
}

void Iterate::extend_precision() { x_.low = team_.filled(r_.size(), 0.0); }

void Iterate::prepare_residuals(Span<Iterate* const> all) {
  std::vector<ResidualTask> tasks;
  for (Iterate* own : all) {
    if (!own->x_.high.empty() && !std::exchange(own->has_true_residual_, true))
      tasks.push_back({&own->b_, &own->x_, own->r_});
  }
  if (!tasks.empty()) find_residuals(all[0]->team_, all[0]->system_, tasks);
}

double Iterate::find_residual() {
  double whole = 0;
  if (x_.high.empty()) {
    team_.copy(b_.high.data(), r_.size(), r_.data());
    whole = residual_norm_ = norm_of(team_, r_);
    if (!system_.components.has_singular() && !system_.is_doubled()) return whole;
  } else {
    if (!std::exchange(has_true_residual_, false))
      detail::find_residual(team_, system_, b_, x_, r_);
    whole = callers_residual(team_, system_, x_.high, r_);
    drop_noise();
  }
  system_.components.project(team_, r_.data());
  residual_norm_ = norm_of(team_, r_);
  return whole;
}

// Zeroes a residual entry that is within the row's excess times the last bits of its x. That moves
// x by no more than those bits, and the rounding of a penalty row would dominate all the others.
void Iterate::drop_noise() {
  const bool has_excess = system_.components.count() > 1 || !system_.components.has_singular();
  team_.for_each(system_.is_dominant && has_excess ? r_.size() : 0, [&](std::size_t i) {
    const double noise = 8 * kDoubleRoundoff * system_.laplacian.excess[i] * std::abs(x_.high[i]);
    r_[i] = std::abs(r_[i]) <= noise ? 0 : r_[i];
  });
}

bool Iterate::is_at_floor() const {
  constexpr double kRoundings = 32;
  const Span<const double> magnitudes = system_.graph.data().volumes;
  return size_ > 0 && std::isfinite(size_) &&
         largest_of(team_, r_.size(), [&](std::size_t i) {
           const double row = std::max(system_.laplacian.diagonal(i), magnitudes[i]);
           return r_[i] == 0 ? 0 : r_[i] / (row * size_ + std::abs(b_.high[i]));
         }) <= kRoundings * kDoubleRoundoff;
}

Array<double> Iterate::preconditioned(const ApproximateInverse& inverse) const {
  Array<double> z(r_.size());
  team_.copy(r_.data(), r_.size(), z.data());
  inverse.apply(team_, z.data());
  system_.components.project(team_, z.data());
  return z;
}

double Iterate::hidden_error(const ApproximateInverse& inverse) const {
  Array<double> z(r_.size());
  team_.for_each(r_.size(), [&](std::size_t i) { z[i] = kDoubleRoundoff * std::abs(r_[i]); });
  inverse.apply(team_, z.data());
  return largest_entry(team_, z);
}

// A row's residual is at most the largest error times the sum of the row's magnitudes.
double Iterate::least_possible_error() const {
  return largest_of(team_, system_.is_dominant ? r_.size() : 0, [&](std::size_t row) {
    const double diagonal = system_.laplacian.diagonal(row);
    return diagonal > 0 ? r_[row] / diagonal / 2 : 0;
  });
}

void Iterate::add_correction() {
  double largest_term = size_;
  for (const double share : system_.components.project(team_, r_.data()))
    largest_term = std::max(largest_term, std::abs(share));
  if (x_.high.empty()) {
    x_.high = std::exchange(r_, Array<double>(r_.size()));
  } else if (x_.low.empty()) {
    team_.for_each(r_.size(), [&](std::size_t i) { x_.high[i] += r_[i]; });
  } else {
    team_.for_each(r_.size(), [&](std::size_t i) {
      DoubleDouble sum{x_.high[i], x_.low[i]};
      (sum += r_[i]).normalise();
      x_.high[i] = sum.high;
      x_.low[i] = sum.low;
    });
  }
  measure_x();
  constexpr double kMostCancellation = 1e3;
  if (system_.components.has_singular() && largest_term > kMostCancellation * size_)
    remove_null_part();
}

}  // namespace lgrass::detail
