// The entry points for systems and circuits.
#include "lgrass/solve.hpp"

#include "host/circuit/operating_point.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/prepared_system.hpp"

namespace lgrass {

Preconditioner::Preconditioner(const Graph& matrix, const SolveOptions& options,
                               std::size_t expected_solves)
    : system_(detail::report_exhaustion("preparing the solver", [&] {
        detail::require_memory(64 * matrix.edge_count() + 160 * matrix.node_count(), "the solver");
        return std::make_shared<const detail::PreparedSystem>(detail::System(matrix), options,
                                                              expected_solves);
      })) {}

std::size_t Preconditioner::size() const { return system_->system.size; }

const PreconditionerInfo& Preconditioner::info() const { return system_->info; }

void Preconditioner::apply(Span<const double> r, Span<double> z) const {
  if (r.size() != size() || z.size() != size()) {
    throw InputError("the preconditioner takes vectors of " + std::to_string(size()) + " numbers");
  }
  detail::report_exhaustion("preconditioning", [&] {
    detail::Blocks<1> covered = system_->system.spread(r);
    system_->precondition(covered.data());
    system_->system.collect(covered, z);
  });
}

Solution Preconditioner::solve(Span<const double> right_hand_sides) const {
  return detail::report_exhaustion("solving", [&] { return system_->solve(right_hand_sides); });
}

Solution solve(const Graph& matrix, Span<const double> right_hand_sides,
               const SolveOptions& options) {
  const std::size_t count = right_hand_sides.size() / std::max<std::size_t>(matrix.node_count(), 1);
  return Preconditioner(matrix, options, count).solve(right_hand_sides);
}

OperatingPoint solve(const Netlist& netlist, const SolveOptions& options) {
  return detail::report_exhaustion("solving",
                                   [&] { return detail::operating_point(netlist, options); });
}

}  // namespace lgrass
