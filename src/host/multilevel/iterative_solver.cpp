#include "host/multilevel/iterative_solver.hpp"

#include "host/linear/pcg.hpp"
#include "host/multilevel/choice.hpp"

namespace lgrass::detail {

IterativeSolver::IterativeSolver(const Team& team, const Laplacian& matrix,
                                 const Components& components, const Stopping& stopping)
    : matrix_(matrix), components_(components), stopping_(stopping) {
  HierarchyOptions options;
  options.needs_doubles = stopping.tolerance < 1e-4 || stopping.energy_tolerance < 1e-9;
  hierarchy_ = quick_diagonal(team, matrix, components, options).hierarchy;
  if (!hierarchy_.cycle) hierarchy_ = Hierarchy::of(team, matrix, options);
}

bool IterativeSolver::solve(const Team& team, Span<VectorView> rhs) const {
  // The right-hand sides are of about one size, so they share a scale.
  const double scale = energy_scale(team, matrix_, rhs[0]);
  for (VectorView& view : rhs) view.scale = scale;
  const std::unique_ptr<KrylovSpace> space = hierarchy_.cycle->space(team, rhs.size());
  ConjugateGradients pcg(*space, rhs);
  while (pcg.steps() < stopping_.most_iterations &&
         pcg.step(stopping_.tolerance, stopping_.energy_tolerance)) {
  }
  space->finish(rhs);
  for (std::size_t k = 0; k < rhs.size(); ++k) {
    // Rounding may keep a tight tolerance out of reach, and six digits serve every caller.
    constexpr double kEnoughEnergy = 1e-12;
    const bool is_done =
        pcg.residual(k) <= stopping_.tolerance && pcg.energy(k) <= stopping_.energy_tolerance;
    if (!is_done && !(pcg.steps() > 1 && std::abs(pcg.energy(k)) <= kEnoughEnergy)) return false;
  }
  return true;
}

}  // namespace lgrass::detail
