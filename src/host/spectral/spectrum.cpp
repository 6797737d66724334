#include "host/spectral/spectrum.hpp"

#include <Eigen/Eigenvalues>

#include "host/spectral/probes.hpp"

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
constexpr std::size_t kMostLanczosSteps = 2'000;
constexpr std::size_t kStepsBetweenLooks = 10;

double gaussian(std::uint64_t bits) {
  constexpr double kTurn = 6.283185307179586;
  const double radius = (static_cast<double>(bits >> 32) + 1) / 0x1p32;
  return std::sqrt(-2 * std::log(radius)) *
         std::cos(kTurn * static_cast<double>(bits & 0xffffffff) / 0x1p32);
}

class Lanczos {
 public:
  void add(double alpha, double beta) {
    if (alpha == 0 || diagonal_.size() == kMostLanczosSteps) return;
    diagonal_.push_back(1 / alpha + beta / last_alpha_);
    beside_.push_back(std::sqrt(beta) / last_alpha_);
    last_alpha_ = alpha;
  }

  void widen(double& least, double& most) const {
    if (diagonal_.empty()) return;
    using Vector = Eigen::Map<const Eigen::VectorXd>;
    const auto size = static_cast<Eigen::Index>(diagonal_.size());
    const double scale = *std::max_element(diagonal_.begin(), diagonal_.end());
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
    solver.computeFromTridiagonal(Vector(diagonal_.data(), size) / scale,
                                  Vector(beside_.data() + 1, size - 1) / scale,
                                  Eigen::EigenvaluesOnly);
    least = std::min(least, scale * solver.eigenvalues().minCoeff());
    most = std::max(most, scale * solver.eigenvalues().maxCoeff());
  }

 private:
  std::vector<double> diagonal_;
  std::vector<double> beside_;
  double last_alpha_ = 1;
};

double condition_of(const std::array<Lanczos, kLanes>& lanes) {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Lanczos& lane : lanes) lane.widen(least, most);
  return most > 0 ? most / std::max(least, most * std::numeric_limits<double>::epsilon()) : 1;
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
    sides[node][kCountedLanes] = probes.current_into(graph, node)[0];
  });
  components.project(team, sides.data());
  const auto precondition = [&](Block<kLanes>* z) {
    components.project(team, z);
    sparsifier.solve(team, z);
    components.project(team, z);
  };

  ConjugateGradients pcg(team, graph, precondition, std::move(sides));
  const auto unfinished = [&pcg] {
    std::size_t lanes = 0;
    for (std::size_t k = 0; k < kCountedLanes; ++k)
      lanes += pcg.residual(k) <= kCountedTolerance ? 0 : 1;
    return lanes;
  };
  std::array<Lanczos, kLanes> lanczos;
  std::size_t counted = 0;
  for (std::size_t step = 1, next_look = kStepsBetweenLooks; step <= kMostIterations; ++step) {
    const std::size_t lanes = unfinished();
    if (!pcg.step(kFinalTolerance)) break;
    counted += lanes;
    for (std::size_t k = 0; k < kLanes; ++k) lanczos[k].add(pcg.alpha()[k], pcg.beta()[k]);
    if (step == next_look && std::isfinite(enough)) {
      next_look *= 2;
      if (const double so_far = condition_of(lanczos); so_far > enough) return {so_far, {}};
    }
  }
  Spectrum spectrum{condition_of(lanczos), {}};
  if (unfinished() == 0) spectrum.iterations = static_cast<double>(counted) / kCountedLanes;
  return spectrum;
}

}  // namespace lgrass::detail
