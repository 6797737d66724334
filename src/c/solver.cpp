#include "c/matrix.hpp"
#include "c/options.hpp"
#include "c/status.hpp"
#include "lgrass/words.hpp"

struct lgrass_solver {  // NOLINT(readability-identifier-naming): C's name.
  lgrass::Solver core;
  lgrass_options options;
};

using namespace lgrass;
using namespace lgrass::c;

namespace {

template <class T>
Span<T> vector_at(T* values, std::size_t size, const char* name) {
  return {size == 0 ? values : required(values, name), size};
}

std::size_t numbers_in(const lgrass_solver* solver, int64_t vectors, const std::string& name) {
  const std::size_t rows = required(solver, "solver")->core.preconditioner().size();
  if (vectors < 0 || vectors > INT32_MAX)
    throw OptionError(name + " must be from 0 to " + std::to_string(INT32_MAX));
  return static_cast<std::size_t>(vectors) * rows;
}

}  // namespace

lgrass_status lgrass_solver_create(const lgrass_matrix* matrix, const lgrass_options* options,
                                   lgrass_solver** solver) {
  return guarded([&] {
    lgrass_solver*& made = emptied(solver, "solver");
    const lgrass_options& chosen = or_defaults(options);
    const Monitored monitored(chosen);
    Solver core = counting_from(required(matrix, "matrix")->index_base, [&] {
      return Solver(matrix->graph, chosen.solve, chosen.expected_solves);
    });
    add_messages(core.preconditioner().info().messages);
    made = new lgrass_solver{std::move(core), chosen};
    return LGRASS_OK;
  });
}

void lgrass_solver_free(lgrass_solver* solver) { delete solver; }

lgrass_status lgrass_solver_update(lgrass_solver* solver, const lgrass_matrix* matrix) {
  return guarded([&] {
    const Monitored monitored(required(solver, "solver")->options);
    Solver next = counting_from(required(matrix, "matrix")->index_base,
                                [&] { return solver->core.updated(matrix->graph); });
    add_messages(next.preconditioner().info().messages);
    solver->core = std::move(next);
    return LGRASS_OK;
  });
}

const char* lgrass_solver_method(const lgrass_solver* solver) {
  return solver != nullptr ? to_string(solver->core.preconditioner().info().method) : "";
}

const char* lgrass_solver_backend(const lgrass_solver* solver) {
  return solver != nullptr ? to_string(solver->core.preconditioner().info().backend) : "";
}

lgrass_status lgrass_solve(const lgrass_solver* solver, int64_t sides, const double* b,
                           const double* guess, double* x, int64_t* iterations, double* residual) {
  const double tolerance = solver != nullptr ? solver->options.solve.tolerance : 0;
  return lgrass_solve_within(solver, tolerance, sides, b, guess, x, iterations, residual);
}

lgrass_status lgrass_solve_within(const lgrass_solver* solver, double tolerance, int64_t sides,
                                  const double* b, const double* guess, double* x,
                                  int64_t* iterations, double* residual) {
  return guarded([&] {
    const std::size_t size = numbers_in(solver, sides, "sides");
    const Solver& core = solver->core;
    const Span<double> out = vector_at(x, size, "x");
    const Monitored monitored(solver->options);
    const Solution solution =
        core.solve(vector_at(b, size, "b"), out, {{guess, guess != nullptr ? size : 0}, tolerance});
    if (iterations != nullptr) *iterations = static_cast<int64_t>(solution.iterations);
    if (residual != nullptr) *residual = solution.residual;
    if (!solution.converged) {
      add_messages({{MessageCode::not_converged, Severity::error,
                     "did not converge: the residual is " + rounded(solution.residual) + " after " +
                         counted(solution.iterations, "iteration")}});
    }
    add_messages(solution.messages);
    if (!solution.converged) return LGRASS_NOT_CONVERGED;
    return solution.is_in_doubt ? LGRASS_IN_DOUBT : LGRASS_OK;
  });
}

lgrass_status lgrass_apply(const lgrass_solver* solver, const double* r, double* z) {
  return lgrass_apply_block(solver, 1, r, z);
}

lgrass_status lgrass_apply_block(const lgrass_solver* solver, int64_t count, const double* r,
                                 double* z) {
  return guarded([&] {
    const std::size_t size = numbers_in(solver, count, "count");
    if (size > 0)
      solver->core.preconditioner().apply(vector_at(r, size, "r"), vector_at(z, size, "z"));
    return LGRASS_OK;
  });
}

lgrass_status lgrass_multiply(const lgrass_solver* solver, int64_t count, const double* x,
                              double* y) {
  return guarded([&] {
    const std::size_t size = numbers_in(solver, count, "count");
    if (size > 0)
      solver->core.preconditioner().multiply(vector_at(x, size, "x"), vector_at(y, size, "y"));
    return LGRASS_OK;
  });
}
