// The entry points for systems and circuits.
#include "lgrass/solve.hpp"

#include "host/circuit/operating_point.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/prepared_system.hpp"

namespace lgrass {
namespace {

void require_size(Span<const double> vector, std::size_t size) {
  if (vector.size() != size)
    throw InputError("the preconditioner takes vectors of " + std::to_string(size) + " numbers");
}

}  // namespace

Preconditioner::Preconditioner(const Graph& matrix, const SolveOptions& options,
                               std::size_t expected_solves)
    : system_(detail::compute("preparing the solver", options.hooks, [&] {
        detail::require_memory(48 * matrix.edge_count() + 120 * matrix.node_count(), "the solver");
        return std::make_shared<const detail::PreparedSystem>(matrix, options, expected_solves);
      })) {}

std::size_t Preconditioner::size() const { return system_->system.size; }

const PreconditionerInfo& Preconditioner::info() const { return system_->info; }

void Preconditioner::apply(Span<const double> r, Span<double> z) const {
  require_size(r, size());
  require_size(z, size());
  detail::compute("preconditioning", system_->options.hooks, [&] { system_->apply(r, z); });
}

double Preconditioner::null_norm(Span<const double> r) const {
  require_size(r, size());
  return detail::report_exhaustion("preconditioning", [&] { return system_->null_norm(r); });
}

Solution Preconditioner::solve(Span<const double> right_hand_sides) const {
  return detail::compute("solving", system_->options.hooks,
                         [&] { return system_->solve(right_hand_sides, {}); });
}

Solution Preconditioner::solve_from(Span<const double> right_hand_sides,
                                    Span<const double> guess) const {
  if (guess.size() != right_hand_sides.size()) {
    throw InputError("the first guess has " + std::to_string(guess.size()) +
                     " numbers, and the right-hand sides have " +
                     std::to_string(right_hand_sides.size()));
  }
  return detail::compute("solving", system_->options.hooks,
                         [&] { return system_->solve(right_hand_sides, guess); });
}

Solution solve(const Graph& matrix, Span<const double> right_hand_sides,
               const SolveOptions& options) {
  const std::size_t count = right_hand_sides.size() / std::max<std::size_t>(matrix.node_count(), 1);
  const detail::PoolScope pool;
  return Preconditioner(matrix, options, count).solve(right_hand_sides);
}

OperatingPoint solve(const Netlist& netlist, const SolveOptions& options) {
  return detail::compute("solving", options.hooks,
                         [&] { return detail::operating_point(netlist, options); });
}

}  // namespace lgrass
