#include "solvers.hpp"

#include <omp.h>

#include <Eigen/IterativeLinearSolvers>

#include "cli/messages.hpp"
#include "host/circuit/nodal_system.hpp"
#include "host/factor/factor.hpp"
#include "host/runtime/random.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/solve/prepared_system.hpp"
#include "peak_memory.hpp"

#ifdef LGRASS_WITH_CHOLMOD
#include "cholmod_session.hpp"
#endif

namespace lgrass::bench {
namespace {

using namespace detail;
using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;  // Eigen threads products by rows.
using Vector = Eigen::VectorXd;

const SolveOptions kOptions;

// Each solver starts from the form that it takes.
struct Problem {
  explicit Problem(const GraphFile& file) {
    if (file.netlist) {
      NodalSystem nodal(*file.netlist);
      system.emplace(Team::alone(), nodal.conductances, nodal.excess);
      b.resize(static_cast<Eigen::Index>(nodal.currents.size()));
      std::transform(nodal.currents.begin(), nodal.currents.end(), b.data(),
                     [](DoubleDouble sum) { return sum.value(); });
    } else {
      system.emplace(Team::alone(), file.graph, System::Form::dominant);
      Random random(1);
      std::vector<double> noise(system->size);
      for (double& value : noise) value = static_cast<double>(random.below(2001)) - 1000;
      Array<double> side = system->to_cover(Team::alone(), noise);
      system->components.project(Team::alone(), side.data());
      b.resize(static_cast<Eigen::Index>(side.size()));
      std::copy(side.begin(), side.end(), b.data());
    }
    matrix = with_excess(system->laplacian.excess);
    grounded_matrix = with_excess(grounded_excess(system->laplacian, system->components));
  }

  Matrix with_excess(Span<const double> excess) const {
    const Laplacian& laplacian = system->laplacian;
    std::vector<Eigen::Triplet<double>> entries;
    for (std::size_t row = 0; row < laplacian.size(); ++row) {
      entries.emplace_back(row, row, laplacian.volumes[row] + excess[row]);
      for (std::size_t arc = laplacian.offsets[row]; arc < laplacian.offsets[row + 1]; ++arc)
        entries.emplace_back(row, laplacian.neighbours[arc], -laplacian.weights[arc]);
    }
    Matrix whole(b.size(), b.size());
    whole.setFromTriplets(entries.begin(), entries.end());
    return whole;
  }

  std::optional<System> system;
  Vector b;
  /// Factorisations need a singular component grounded. Jacobi is faster without.
  Matrix grounded_matrix;
  Matrix matrix;
};

Vector with_lgrass(const Problem& problem, SolverRun& run) {
  const SolveOptions& options = run.options;
  const PreparedSystem prepared(problem.system->graph, problem.system->laplacian.excess, options, 1,
                                offload_for(options, 1));
  Solution solution = or_on_host(prepared.offload.get(), [&] {
    return prepared.solve({problem.b.data(), static_cast<std::size_t>(problem.b.size())}, {});
  });
  prepared.report_backend(solution);
  run.iterations = solution.iterations;
  run.threads = static_cast<int>(prepared.team.size());
  const std::vector<double> x = std::exchange(solution.x, {});
  run.best = std::move(solution);
  return Eigen::Map<const Vector>(x.data(), problem.b.size());
}

Vector with_cholmod([[maybe_unused]] const Problem& problem, SolverRun& /*run*/) {
#ifdef LGRASS_WITH_CHOLMOD
  constexpr double kMostFlops = 1e12;
  CholmodSession session;
  if (session.analyse(problem.grounded_matrix) > kMostFlops) throw ResourceError("over 1e12 flops");
  session.factorise(problem.grounded_matrix);
  cholmod_dense b{};
  b.nrow = b.nzmax = b.d = problem.system->laplacian.size();
  b.ncol = 1;
  b.x = const_cast<double*>(problem.b.data());
  b.xtype = CHOLMOD_REAL;
  cholmod_dense* solved = cholmod_solve(CHOLMOD_A, session.factor, &b, &session.common);
  session.check();
  Vector x = Eigen::Map<const Vector>(static_cast<const double*>(solved->x), problem.b.size());
  cholmod_free_dense(&solved, &session.common);
  return x;
#else
  throw UnavailableError("not built");
#endif
}

template <class EigenPreconditioner, Matrix Problem::*kMatrix>
Vector with_eigen(const Problem& problem, SolverRun& run) {
  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper, EigenPreconditioner> cg;
  cg.setTolerance(kOptions.tolerance)
      .setMaxIterations(static_cast<Eigen::Index>(kOptions.max_iterations));
  Vector x = cg.compute(problem.*kMatrix).solve(problem.b);
  run.iterations = static_cast<std::size_t>(cg.iterations());
  return x;
}

using Solve = Vector (*)(const Problem&, SolverRun&);

void run_once(const Problem& problem, Solve solve, bool is_first, SolverRun& best) {
  SolverRun run = best;
  try {
    const PeakMemory memory;
    Stopwatch watch;
    const Vector x = solve(problem, run);
    const DeviceUsage usage = run.best ? run.best->device.value_or(DeviceUsage()) : DeviceUsage();
    run.ms = watch.lap() - usage.startup_wait_ms;
    if (is_first) run.first_startup_ms = usage.startup_ms;
    best.peak_bytes = run.peak_bytes = std::max(run.peak_bytes, memory.bytes());
    run.residual =
        problem.b.norm() > 0 ? (problem.b - problem.matrix * x).norm() / problem.b.norm() : 0;
    if (!(run.residual <= 10 * kOptions.tolerance)) run.failure = "no convergence";
    if (is_first || run.ms < best.ms || !run.failure.empty()) best = std::move(run);
  } catch (const UnavailableError& error) {
    // A peer may be left out of a build, but a GPU that was asked for must be there.
    if (solve == with_lgrass) throw;
    best.failure = error.what();
  } catch (const Error& error) {
    best.failure = error.message().text(cli::spell_as_flag);
  }
}

}  // namespace

std::vector<SolverRun> compare_solvers(const Input& input, const bench::Plan& plan) {
  using Cholesky = Eigen::IncompleteCholesky<double, Eigen::Lower, Eigen::NaturalOrdering<int>>;
  const int most_threads = *std::max_element(plan.threads.begin(), plan.threads.end());
  if (most_threads > 0) omp_set_num_threads(most_threads);
  const Problem problem(input.load());
  std::vector<SolverRun> runs;
  std::vector<Solve> solves;
  const auto add = [&](const char* name, Solve solve) -> SolverRun& {
    solves.push_back(solve);
    SolverRun& run = runs.emplace_back();
    run.graph = input.name;
    run.nodes = problem.system->graph.node_count();
    run.edges = problem.system->graph.edge_count();
    run.setting = run.solver = name;
    return run;
  };
  for (const Backend backend : plan.backends) {
    for (const int threads : plan.threads) {
      SolverRun& run = add("lgrass", with_lgrass);
      run.setting += where_suffix(threads, backend);
      run.options.threads = threads;
      run.options.backend = backend;
      run.options.device = plan.options.device;
      run.options.cuda_min_edges = plan.options.cuda_min_edges;
    }
  }
  add("CHOLMOD", with_cholmod);
  add("CG, Jacobi", with_eigen<Eigen::DiagonalPreconditioner<double>, &Problem::matrix>);
  add("CG, incomplete Cholesky", with_eigen<Cholesky, &Problem::grounded_matrix>);
  for (int repeat = 0; repeat < plan.repeats; ++repeat) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      if (runs[i].failure.empty()) run_once(problem, solves[i], repeat == 0, runs[i]);
    }
  }
  const auto on_cpu = std::find_if(runs.begin(), runs.end(), [](const SolverRun& run) {
    return run.best && run.options.backend == Backend::cpu;
  });
  if (plan.projected_cores > 0 && on_cpu != runs.end()) {
    SolverRun widest;
    widest.options.threads = plan.projected_cores;
    on_cpu->projection = project(plan.projected_cores, std::min(plan.repeats, 3),
                                 [&] { with_lgrass(problem, widest); });
  }
  return runs;
}

}  // namespace lgrass::bench
