#include "host/multilevel/iterative_solver.hpp"

#include "device/offload.hpp"
#include "device/solver/device_hierarchy.hpp"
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
  return or_on_host(team.offload(), [&] {
    const std::unique_ptr<KrylovSpace> space = hierarchy_.cycle->space(team, rhs.size());
    ConjugateGradients pcg(*space, rhs);
    while (pcg.step(stopping_)) {
    }
    space->finish(rhs);
    for (std::size_t k = 0; k < rhs.size(); ++k) {
      if (!pcg[k].has_converged(stopping_)) return false;
    }
    return true;
  });
}

std::unique_ptr<ProbeSums> IterativeSolver::probes_on_device(const Team& team,
                                                             const GraphData& graph) const {
  const DeviceHierarchy* const copy = hierarchy_.cycle->on_device();
  return copy != nullptr ? copy->probes(team, graph, stopping_) : nullptr;
}

}  // namespace lgrass::detail
