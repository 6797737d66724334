#include "host/linear/probe.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/runtime/random.hpp"

namespace lgrass::detail {
namespace {

// Each mode starts with an energy of about 1 or more, and one in 400 with less than this.
constexpr double kLeastEnergyOfAMode = 1e-5;

// The null space is taken out by mass, since a mean would swamp the light rows.
Array<double> random_currents(const Team& team, const Laplacian& matrix,
                              const Components& components) {
  Array<double> currents(matrix.size());
  const auto add = [&](Block<2>& sums, std::size_t node) {
    currents[node] = std::sqrt(matrix.diagonal(node)) * probe_entry(node);
    sums += {{currents[node], matrix.diagonal(node)}};
  };
  const std::vector<Block<2>> sums = components.parts().sums<Block<2>>(team, add);
  team.for_each(components.has_singular() ? matrix.size() : 0, [&](std::size_t node) {
    const auto [current, mass] = sums[components.of(node)].lane;
    if (components.is_singular(components.of(node)) && mass > 0)
      currents[node] -= current / mass * matrix.diagonal(node);
  });
  components.project(team, currents.data());
  return currents;
}

}  // namespace

double probe_entry(std::size_t node) {
  const std::uint64_t bits = Random(0).at(node);
  constexpr double kHalf = 0x1p31;
  const double sum = static_cast<double>(bits >> 32) + static_cast<double>(bits & 0xffffffff);
  return (sum / kHalf - 2) * std::sqrt(1.5);
}

std::optional<double> least_eigenvalue(const Team& team, const Laplacian& matrix,
                                       const Components& components,
                                       const ApproximateInverse& inverse, double least_of_interest,
                                       Passenger* passenger) {
  Array<double> currents = random_currents(team, matrix, components);
  std::vector<VectorView> lanes{{currents.data()}};
  Array<double> x(passenger != nullptr ? matrix.size() : 0);
  if (passenger != nullptr) {
    team.copy(passenger->rhs.data(), x.size(), x.data());
    components.project(team, x.data());
    lanes.push_back({x.data(), 1, energy_scale(team, matrix, {x.data()})});
  }
  const std::unique_ptr<KrylovSpace> space = inverse.space(team, lanes.size());
  ConjugateGradients pcg(*space, lanes);
  Lanczos lanczos;
  std::vector<double> residuals;
  LaneSet active = passenger != nullptr ? 0b11 : 0b01;
  for (pcg.precondition(); !(std::abs(pcg[0].rz) <= kLeastEnergyOfAMode); pcg.precondition()) {
    if (pcg.steps() == kMostTrialIterations || pcg[0].is_broken) return std::nullopt;
    active[1] = active[1] && !pcg[1].is_broken && pcg[1].energy() > inverse.attainable_energy();
    pcg.advance(active);
    if (active[1]) residuals.push_back(pcg[1].residual());
    lanczos.add(pcg[0].alpha, pcg[0].beta);
    if (lanczos.extremes().least < least_of_interest) return std::nullopt;
  }
  if (passenger != nullptr && !residuals.empty() && !pcg[1].is_broken) {
    space->finish(lanes);
    if (std::isfinite(largest_entry(team, x)))
      *passenger = {passenger->rhs, std::move(x), std::move(residuals)};
  }
  return std::min(lanczos.extremes().least, 1.0);
}

}  // namespace lgrass::detail
