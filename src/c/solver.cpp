#include <algorithm>

#include "c/matrix.hpp"
#include "c/options.hpp"
#include "c/status.hpp"
#include "lgrass/words.hpp"

struct lgrass_solver {  // NOLINT(readability-identifier-naming): C's name.
  lgrass::Preconditioner preconditioner;
  lgrass_options options;
};

using namespace lgrass;
using namespace lgrass::c;

namespace {

template <class T>
Span<T> vector_at(T* values, std::size_t size, const char* name) {
  return {size == 0 ? values : required(values, name), size};
}

}  // namespace

lgrass_status lgrass_solver_create(const lgrass_matrix* matrix, const lgrass_options* options,
                                   lgrass_solver** solver) {
  return guarded([&] {
    lgrass_solver*& made = emptied(solver, "solver");
    const lgrass_options& chosen = or_defaults(options);
    const Monitored monitored(chosen);
    const Preconditioner preconditioner = counting_from(
        required(matrix, "matrix")->index_base,
        [&] { return Preconditioner(matrix->graph, chosen.solve, chosen.expected_solves); });
    add_messages(preconditioner.info().messages);
    made = new lgrass_solver{preconditioner, chosen};
    return LGRASS_OK;
  });
}

void lgrass_solver_free(lgrass_solver* solver) { delete solver; }

const char* lgrass_solver_method(const lgrass_solver* solver) {
  return solver != nullptr ? to_string(solver->preconditioner.info().method) : "";
}

lgrass_status lgrass_solve(const lgrass_solver* solver, int64_t sides, const double* b,
                           const double* guess, double* x, int64_t* iterations, double* residual) {
  return guarded([&] {
    const Preconditioner& preconditioner = required(solver, "solver")->preconditioner;
    if (sides < 0 || sides > INT32_MAX)
      throw OptionError("sides must be from 0 to " + std::to_string(INT32_MAX));
    const std::size_t size = static_cast<std::size_t>(sides) * preconditioner.size();
    const Span<double> out = vector_at(x, size, "x");
    const Monitored monitored(solver->options);
    const Solution solution =
        guess != nullptr ? preconditioner.solve_from(vector_at(b, size, "b"), {guess, size})
                         : preconditioner.solve(vector_at(b, size, "b"));
    std::copy(solution.x.begin(), solution.x.end(), out.begin());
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
  return guarded([&] {
    const std::size_t size = required(solver, "solver")->preconditioner.size();
    solver->preconditioner.apply(vector_at(r, size, "r"), vector_at(z, size, "z"));
    return LGRASS_OK;
  });
}
