// Sinkhorn's iteration, in its symmetric form.
#include "host/spectral/sample/degrees.hpp"

namespace lgrass::detail {
namespace {

// No degree is worth more than this factor on an edge, at one time. A tree, say, cannot have them
// all, and chasing them would let some edges vanish.
constexpr double kMostScaling = 4;

}  // namespace

Array<double> degree_scales(const Team& team, const Laplacian& part, Span<const double> volumes,
                            int most_sweeps) {
  constexpr double kCloseEnough = 5e-4;
  Array<double> scale(part.size());
  Array<double> next(part.size());
  team.fill(scale.data(), scale.size(), 1.0);
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    const double change = largest_of(team, scale.size(), [&](std::size_t node) {
      double pulled = 0;
      for (std::size_t arc = part.offsets[node]; arc < part.offsets[node + 1]; ++arc)
        pulled += part.weights[arc] * scale[part.neighbours[arc]];
      const double wanted = pulled > 0 ? std::sqrt(scale[node] * volumes[node] / pulled) : 1;
      next[node] = std::clamp(wanted, 1 / kMostScaling, kMostScaling);
      return next[node] / scale[node] - 1;
    });
    std::swap(scale, next);
    if (change < kCloseEnough) break;
  }
  return scale;
}

}  // namespace lgrass::detail
