#include "host/linear/pcg.hpp"

namespace lgrass::detail {
namespace {

int biased_exponent(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return static_cast<int>(bits >> 52 & 0x7ff);
}

}  // namespace

// The largest |b| / sqrt(diagonal), from the exponents alone.
double energy_scale(const Team& team, const Laplacian& matrix, const VectorView& view) {
  constexpr int kBias = 1023;
  constexpr int kNone = -4 * kBias;
  const std::vector<int> parts = team.map_ranges(matrix.size(), [&](Range rows) {
    int twice = kNone;
    for (std::size_t row = rows.begin; row < rows.end; ++row) {
      const double value = view.values[row * view.stride];
      const double diagonal = matrix.diagonal(row);
      const int own = 2 * biased_exponent(value) - biased_exponent(diagonal) - kBias;
      twice = std::max(twice, value != 0 && diagonal > 0 ? own : kNone);
    }
    return twice;
  });
  const int twice = *std::max_element(parts.begin(), parts.end());
  return twice == kNone ? 1 : std::ldexp(1.0, std::clamp(twice / 2, -1000, 1000));
}

bool ConjugateGradients::step(double tolerance, double energy_tolerance) {
  LaneSet active;
  for (std::size_t k = 0; k < kMostLanes; ++k) {
    const double energy_left = steps_ == 0 ? residual(k) : energy(k);
    active[k] = !broken_[k] && (residual(k) > tolerance || energy_left > energy_tolerance);
  }
  if (active.none()) return false;
  precondition();
  advance(active);
  return true;
}

void ConjugateGradients::precondition() {
  last_rz_ = preconditioned_.product;
  preconditioned_ = space_.precondition();
  if (steps_ == 0) first_rz_ = preconditioned_.product;
}

void ConjugateGradients::advance(LaneSet active) {
  const Lanes& rz = preconditioned_.product;
  for (std::size_t k = 0; k < kMostLanes; ++k)
    beta_[k] = active[k] && last_rz_[k] > 0 ? rz[k] / last_rz_[k] : 0;
  curvature_ = space_.update_direction(beta_);
  for (std::size_t k = 0; k < kMostLanes; ++k) {
    const double alpha = rz[k] / curvature_[k];
    const bool is_sound = rz[k] > 0 && std::isfinite(alpha) &&
                          (alpha > 0 || (alpha < 0 && passes_negative_curvature_));
    broken_[k] = broken_[k] || (active[k] && !is_sound);
    alpha_[k] = active[k] && !broken_[k] ? alpha : 0;
  }
  current_ = space_.update_solution(alpha_);
  ++steps_;
}

Lanes ConjugateGradients::rayleigh_quotient() const {
  Lanes ratio = space_.direction_mass();
  for (std::size_t k = 0; k < kMostLanes; ++k) ratio[k] = curvature_[k] / ratio[k];
  return ratio;
}

}  // namespace lgrass::detail
