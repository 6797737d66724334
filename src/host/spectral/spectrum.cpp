#include "host/spectral/spectrum.hpp"

#include "host/graph/rounding.hpp"
#include "host/linear/edge_probes.hpp"
#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"

namespace lgrass::detail {
namespace {

// Three Gaussian right-hand sides are counted. The fourth is a probe, which excites every
// eigenvector whatever the range of the weights.
constexpr std::size_t kLanes = 4;
constexpr std::size_t kCountedLanes = 3;
constexpr double kCountedTolerance = 1e-6;
// The smallest eigenvalue settles later than the residual does.
constexpr double kFinalTolerance = 1e-8;
constexpr std::size_t kMostIterations = 20'000;
constexpr std::size_t kStepsBetweenLooks = 10;

// The share of a step's energy that the rounding of its direction may have.
constexpr double kMostNoise = 1e-5;
// The residual is noise from about where its energy is this many times that share of the first.
constexpr double kNoiseMargin = 100;

double gaussian(std::uint64_t bits) {
  constexpr double kTurn = 6.283185307179586;
  const double radius = (static_cast<double>(bits >> 32) + 1) / 0x1p32;
  return std::sqrt(-2 * std::log(radius)) *
         std::cos(kTurn * static_cast<double>(bits & 0xffffffff) / 0x1p32);
}

// Only then can rounding be near a step's energy, and is it worth a pass to measure.
bool has_wide_range(const Laplacian& matrix) {
  double least = HUGE_VAL;
  double most = 0;
  for (const Span<const double> values :
       {Span<const double>(matrix.weights), Span<const double>(matrix.excess)}) {
    for (const double value : values) {
      if (value > 0) least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  return most > 1e8 * least;
}

Spectrum spectrum_of(const std::array<Lanczos, kLanes>& lanes) {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Lanczos& lane : lanes) {
    const Lanczos::Extremes own = lane.extremes();
    least = std::min(least, own.least);
    most = std::max(most, own.most);
  }
  if (!(most > 0)) return {};
  return {std::max(least, most * std::numeric_limits<double>::epsilon()), most, {}};
}

}  // namespace

Spectrum estimate_spectrum(const Team& team, const Laplacian& graph, const Components& components,
                           const Factor& sparsifier, std::uint64_t seed, double enough) {
  Blocks<kLanes> sides(graph.size());
  const Random random(seed);
  const Probes<1> probes(seed + 1);
  team.for_each(graph.size(), [&](std::size_t node) {
    for (std::size_t k = 0; k < kCountedLanes; ++k)
      sides[node][k] = gaussian(random.at(node * kLanes + k));
    const double leak = std::sqrt(std::max(graph.excess[node], 0.0)) *
                        gaussian(random.at(node * kLanes + kCountedLanes));
    sides[node][kCountedLanes] = probes.current_into(graph, node)[0] + leak;
  });
  components.project(team, sides.data());
  bool is_sound = true;
  const auto precondition = [&](Block<kLanes>* z) {
    components.project(team, z);
    is_sound &= sparsifier.solve(team, z);
    components.project(team, z);
  };

  RowSpace<kLanes, decltype(precondition)> space(team, graph, precondition);
  ConjugateGradients pcg(space, views_of(sides.data()));
  sides = {};
  const auto unfinished = [&pcg] {
    std::size_t lanes = 0;
    for (std::size_t k = 0; k < kCountedLanes; ++k)
      lanes += pcg[k].residual() <= kCountedTolerance ? 0 : 1;
    return lanes;
  };
  std::array<Lanczos, kLanes> lanczos;
  const bool is_wide = has_wide_range(graph);
  Block<kLanes> worst_noise{};
  std::array<bool, kLanes> is_spent{};
  std::size_t counted = 0;
  for (std::size_t step = 1, next_look = kStepsBetweenLooks; step <= kMostIterations; ++step) {
    const std::size_t lanes = unfinished();
    if (!pcg.step({kFinalTolerance, kMostIterations, HUGE_VAL})) break;
    counted += lanes;
    const Lanes stiffness = is_wide ? pcg.rayleigh_quotient() : Lanes{};
    for (std::size_t k = 0; k < kLanes; ++k) {
      if (pcg[k].alpha == 0 || is_spent[k]) continue;
      // Once the residual is down to the noise, the coefficients tell of rounding alone.
      is_spent[k] = pcg[k].energy() < kNoiseMargin * worst_noise[k];
      if (is_spent[k]) continue;
      const double noise = is_wide ? kDoubleRoundoff * kDoubleRoundoff / stiffness[k] : 0;
      worst_noise[k] = std::max(worst_noise[k], noise);
      is_sound &= noise <= kMostNoise;
      lanczos[k].add(pcg[k].alpha, pcg[k].beta);
    }
    if (step == next_look && std::isfinite(enough)) {
      next_look *= 2;
      if (const Spectrum so_far = spectrum_of(lanczos); so_far.condition() > enough) return so_far;
    }
  }
  Spectrum spectrum = spectrum_of(lanczos);
  spectrum.is_sound = is_sound;
  if (unfinished() == 0) spectrum.iterations = static_cast<double>(counted) / kCountedLanes;
  return spectrum;
}

}  // namespace lgrass::detail
