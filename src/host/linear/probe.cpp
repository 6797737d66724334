#include "host/linear/probe.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/runtime/random.hpp"

namespace lgrass::detail {
namespace {

// Each mode starts with an energy of about 1 or more, and one in 400 with less than this.
constexpr double kLeastEnergyOfAMode = 1e-5;
constexpr std::size_t kMostIterations = 100;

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
                                       const ApproximateInverse& inverse,
                                       double least_of_interest) {
  const std::unique_ptr<KrylovSpace> space = inverse.space(team, 1);
  Array<double> currents = random_currents(team, matrix, components);
  ConjugateGradients pcg(*space, std::array{VectorView{currents.data()}});
  Lanczos lanczos;
  for (std::size_t step = 0; step < kMostIterations && !pcg.is_broken(0); ++step) {
    pcg.precondition();
    if (std::abs(pcg.absolute_energy(0)) <= kLeastEnergyOfAMode)
      return std::min(lanczos.extremes().least, 1.0);
    pcg.advance(1);
    lanczos.add(pcg.alpha()[0], pcg.beta()[0]);
    if (lanczos.extremes().least < least_of_interest) break;
  }
  return std::nullopt;
}

}  // namespace lgrass::detail
