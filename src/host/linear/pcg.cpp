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

bool ConjugateGradients::step(const Stopping& stopping) {
  LaneSet active;
  for (std::size_t k = 0; k < kMostLanes; ++k) active[k] = lanes_[k].wants_step(stopping);
  if (active.none()) return false;
  precondition();
  advance(active);
  return true;
}

Lanes ConjugateGradients::rayleigh_quotient() const {
  Lanes ratio = space_.direction_mass();
  for (std::size_t k = 0; k < kMostLanes; ++k) ratio[k] = lanes_[k].curvature / ratio[k];
  return ratio;
}

}  // namespace lgrass::detail
