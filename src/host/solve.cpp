// The entry points for systems and circuits.
#include "lgrass/solve.hpp"

#include "host/circuit/operating_point.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/prepared_system.hpp"
#include "host/solve/solver_memory.hpp"

namespace lgrass {
namespace {

void require_size(Span<const double> vector, std::size_t size) {
  if (vector.size() != size)
    throw InputError("the preconditioner takes vectors of " + std::to_string(size) + " numbers");
}

void require_as_many(const std::string& name, Span<const double> numbers,
                     Span<const double> right_hand_sides) {
  if (numbers.size() == right_hand_sides.size()) return;
  throw InputError(name + " has " + std::to_string(numbers.size()) +
                   " numbers, and the right-hand sides have " +
                   std::to_string(right_hand_sides.size()));
}

bool overlap(Span<const double> a, Span<const double> b) {
  return std::less<>()(a.begin(), b.end()) && std::less<>()(b.begin(), a.end());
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
  require_as_many("the first guess", guess, right_hand_sides);
  return detail::compute("solving", system_->options.hooks,
                         [&] { return system_->solve(right_hand_sides, {{guess}}); });
}

Solver::Solver(const Graph& matrix, const SolveOptions& options, std::size_t expected_solves)
    : preconditioner_(matrix, options, expected_solves),
      memory_(std::make_unique<detail::SolverMemory>()) {}
Solver::~Solver() = default;
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;

Solution Solver::solve(Span<const double> right_hand_sides, Span<double> x,
                       const SolveCall& call) const {
  require_as_many("x", x, right_hand_sides);
  if (!call.guess.empty()) require_as_many("the first guess", call.guess, right_hand_sides);
  const detail::PreparedSystem& system = *preconditioner_.system_;
  const detail::SolverMemory::Lease lease(*memory_);
  return detail::compute("solving", system.options.hooks, [&] {
    // The inputs are read a batch at a time, after earlier batches have been written.
    const detail::Array<double> apart(
        overlap(x, right_hand_sides) || overlap(x, call.guess) ? x.size() : 0);
    Solution solution = system.solve(
        right_hand_sides, {call, apart.empty() ? x : Span<double>(apart), &memory_->first_stage});
    std::copy(apart.begin(), apart.end(), x.begin());
    return solution;
  });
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
