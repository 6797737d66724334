// The entry points for systems and circuits.
#include "lgrass/solve.hpp"

#include "host/circuit/operating_point.hpp"
#include "host/graph/sparsity.hpp"
#include "host/multilevel/choice.hpp"
#include "host/runtime/memory_limit.hpp"
#include "host/solve/prepared_system.hpp"
#include "host/solve/solver_memory.hpp"

namespace lgrass {
namespace {

void require_size(Span<const double> vector, std::size_t size) {
  if (vector.size() != size)
    throw InputError("the preconditioner takes vectors of " + std::to_string(size) + " numbers");
}

void require_vectors(Span<const double> given, Span<const double> result, std::size_t size) {
  if (given.size() == result.size() &&
      (size == 0 ? given.empty() : !given.empty() && given.size() % size == 0))
    return;
  throw InputError("both arrays must hold the same count of vectors of " + std::to_string(size) +
                   " numbers, and they have " + std::to_string(given.size()) + " and " +
                   std::to_string(result.size()) + " numbers");
}

void require_room_for(const Graph& matrix) {
  detail::require_memory(48 * matrix.edge_count() + 120 * matrix.node_count(), "the solver");
}

void require_as_many(const std::string& name, Span<const double> numbers,
                     Span<const double> right_hand_sides) {
  if (numbers.size() == right_hand_sides.size()) return;
  throw InputError(name + " has " + std::to_string(numbers.size()) +
                   " numbers, and the right-hand sides have " +
                   std::to_string(right_hand_sides.size()));
}

std::shared_ptr<const detail::PreparedSystem> prepare(const Graph& matrix,
                                                      const SolveOptions& options,
                                                      std::size_t expected_solves,
                                                      detail::Passenger* passenger = nullptr) {
  return detail::compute("preparing the solver", options.hooks, [&] {
    require_room_for(matrix);
    const std::shared_ptr<detail::Offload> offload = detail::offload_for(options, expected_solves);
    return detail::or_on_host(offload.get(), [&] {
      return std::make_shared<const detail::PreparedSystem>(matrix, options, expected_solves,
                                                            offload, passenger);
    });
  });
}

Solution solve_with(const detail::PreparedSystem& system, Span<const double> right_hand_sides,
                    const detail::CallSettings& settings) {
  return detail::compute("solving", system.options.hooks, [&] {
    Solution solution = detail::or_on_host(
        system.offload.get(), [&] { return system.solve(right_hand_sides, settings); });
    system.report_backend(solution);
    return solution;
  });
}

std::size_t solves_worth(const Graph& matrix, Span<const double> right_hand_sides) {
  return detail::single_solves_worth(right_hand_sides.size() /
                                     std::max<std::size_t>(matrix.node_count(), 1));
}

bool overlap(Span<const double> a, Span<const double> b) {
  return std::less<>()(a.begin(), b.end()) && std::less<>()(b.begin(), a.end());
}

}  // namespace

Preconditioner::Preconditioner(const Graph& matrix, const SolveOptions& options,
                               std::size_t expected_solves)
    : system_(prepare(matrix, options, expected_solves)) {}

std::size_t Preconditioner::size() const { return system_->system.size; }

const PreconditionerInfo& Preconditioner::info() const { return system_->info; }

void Preconditioner::apply(Span<const double> r, Span<double> z) const {
  require_vectors(r, z, size());
  detail::compute("preconditioning", system_->options.hooks, [&] { system_->apply(r, z); });
}

void Preconditioner::multiply(Span<const double> x, Span<double> y) const {
  require_vectors(x, y, size());
  detail::compute("multiplying", system_->options.hooks, [&] { system_->multiply(x, y); });
}

double Preconditioner::null_norm(Span<const double> r) const {
  require_size(r, size());
  return detail::report_exhaustion("preconditioning", [&] { return system_->null_norm(r); });
}

Solution Preconditioner::solve(Span<const double> right_hand_sides) const {
  return solve_with(*system_, right_hand_sides, {});
}

Solution Preconditioner::solve_from(Span<const double> right_hand_sides,
                                    Span<const double> guess) const {
  require_as_many("the first guess", guess, right_hand_sides);
  return solve_with(*system_, right_hand_sides, {{guess}});
}

Solver::Solver(const Graph& matrix, const SolveOptions& options, std::size_t expected_solves)
    : preconditioner_(matrix, options, expected_solves),
      pattern_(matrix),
      memory_(std::make_unique<detail::SolverMemory>()) {}
Solver::Solver(Preconditioner preconditioner, Graph pattern,
               std::unique_ptr<detail::SolverMemory> memory)
    : preconditioner_(std::move(preconditioner)),
      pattern_(std::move(pattern)),
      memory_(std::move(memory)) {}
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
    detail::Effort effort;
    const std::size_t stage = memory_->first_stage;
    Solution solution =
        solve_with(system, right_hand_sides,
                   {call, apart.empty() ? x : Span<double>(apart), &memory_->first_stage, &effort});
    if (detail::Wear* const wear = lease.wear()) {
      wear->add(effort);
      // Old aggregates are always the first stage, and new ones the second.
      if (stage == 0 && memory_->first_stage == 0 && wear->is_worn_for_this_matrix())
        memory_->first_stage = 1;
      if (stage != memory_->first_stage) *wear = {};
    }
    std::copy(apart.begin(), apart.end(), x.begin());
    return solution;
  });
}

Solver Solver::updated(const Graph& matrix) const {
  using namespace detail;
  const bool is_same = have_one_pattern(matrix.data(), pattern_.data());
  if (!is_same) require_within_pattern(matrix.data(), pattern_.data());
  const PreparedSystem& earlier = *preconditioner_.system_;
  const SolverMemory::Lease lease(*memory_);
  const Wear wear = lease.wear() != nullptr ? *lease.wear() : Wear();
  return compute("updating the solver", earlier.options.hooks, [&] {
    require_room_for(matrix);
    const PreconditionerSetup* const kept =
        earlier.plan(earlier.variants[0]).made_at(memory_->first_stage);
    auto system = or_on_host(earlier.offload.get(), [&] {
      return std::make_shared<const PreparedSystem>(matrix, earlier,
                                                    wear.is_worn_for_the_next() ? nullptr : kept);
    });
    const bool is_worn = system->plan(system->variants[0]).at(0).has_old_aggregates;
    return Solver(Preconditioner(std::move(system)), is_same ? matrix : pattern_,
                  std::make_unique<SolverMemory>(*memory_, is_worn ? wear.after_update() : Wear()));
  });
}

Solution solve(const Graph& matrix, Span<const double> right_hand_sides,
               const SolveOptions& options) {
  const detail::PoolScope pool;
  detail::Passenger passenger{right_hand_sides};
  const bool is_one = right_hand_sides.size() == matrix.node_count();
  const auto system = prepare(matrix, options, solves_worth(matrix, right_hand_sides),
                              is_one ? &passenger : nullptr);
  detail::CallSettings settings{{passenger.x}};
  settings.head_start = passenger.residuals;
  return solve_with(*system, right_hand_sides, settings);
}

Solution solve_from(const Graph& matrix, Span<const double> right_hand_sides,
                    Span<const double> guess, const SolveOptions& options) {
  const detail::PoolScope pool;
  return Preconditioner(matrix, options, solves_worth(matrix, right_hand_sides))
      .solve_from(right_hand_sides, guess);
}

OperatingPoint solve(const Netlist& netlist, const SolveOptions& options) {
  if (!options.fixed.empty())
    throw OptionError("a netlist has its own sources, and takes no fixed nodes");
  return detail::compute("solving", options.hooks,
                         [&] { return detail::operating_point(netlist, options); });
}

}  // namespace lgrass
