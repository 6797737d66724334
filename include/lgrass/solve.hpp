// Solves A x = b, where a Graph stands for A. A graph that was read as a matrix (see Reading)
// stands for that matrix, which must be symmetric and positive semidefinite. Any other stands for
// its Laplacian.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lgrass/detail/unpacking.hpp"
#include "lgrass/sparsify.hpp"

namespace lgrass {

/// What preconditions CG.
enum class Method {
  /// Chosen from the graph, and changed if it converges slowly.
  automatic,
  /// A hierarchy of ever smaller graphs.
  multilevel,
  /// A factor of the whole matrix.
  direct,
  diagonal,
  /// A factor of a sparsifier.
  sparsifier,
};

const char* to_string(Method method);

struct SolveOptions {
  /// On |b - A x| / |b|. Each entry of x is also within 100 times this of the largest one, by an
  /// estimate that the scaling of a row does not change.
  double tolerance = 1e-8;
  std::size_t max_iterations = 10'000;
  /// Any of these three selects Method::sparsifier. What is left unset is chosen for the shortest
  /// total time.
  std::optional<Rule> rule;
  std::optional<std::size_t> extra_edges;
  std::optional<double> keep;
  std::uint64_t seed = 1;
  int threads = 0;
  Method method = Method::automatic;
  /// A Preconditioner keeps them for all its calls.
  Hooks hooks = {};
  /// Makes Preconditioner::apply definite on a singular matrix, as an eigensolver needs. Otherwise
  /// it drops the null space, which suits a linear solver.
  bool definite = false;
  /// Nodes that are held at given values. A right-hand side has those values in their rows, in
  /// place of their equations. Residuals and errors are those of the other rows, and a
  /// Preconditioner's apply() and multiply() see the matrix without the edges of these nodes.
  std::vector<NodeId> fixed = {};
  /// Where the methods `multilevel` and `diagonal` iterate. With `cuda`, Method::automatic starts
  /// with one of those. The last digits of a solution depend on it.
  Backend backend = Backend::cpu;
  int device = 0;
  std::size_t cuda_min_edges = kByCostModel;
};

struct LevelSize {
  std::size_t nodes = 0;
  std::size_t edges = 0;
};

struct PreconditionerInfo {
  /// Of a sparsifier.
  Rule rule = Rule::refined;
  std::size_t edges = 0;
  /// All of them, but for a sparsifier.
  std::size_t kept_edges = 0;
  /// Absent if the method has no factor, or a sparsifier's would be too large, so that each
  /// application iterates instead.
  std::optional<std::size_t> factor_nonzeros;
  double setup_ms = 0;
  std::vector<std::string> notes;
  /// Those of the notes where something was guessed.
  std::vector<std::string> warnings = {};
  /// Never Method::automatic.
  Method method = Method::direct;
  /// The graphs of the hierarchy, from the matrix's own. Other methods have only that one.
  std::vector<LevelSize> levels = {};
  /// The notes, with their codes.
  std::vector<Message> messages = {};
  /// Where it is applied. Never `automatic`.
  Backend backend = Backend::cpu;
};

struct Solution {
  /// Laid out as the right-hand sides are. It has a zero mean on each singular component.
  std::vector<double> x;
  /// Whether every right-hand side reached the tolerance, or else the floor of rounding.
  bool converged = false;
  /// The most that any took.
  std::size_t iterations = 0;
  /// The largest |b - A x| / |b|, computed afresh from x and the caller's matrix.
  double residual = 0;
  double solve_ms = 0;
  /// The last one that was used.
  PreconditionerInfo preconditioner;
  /// Estimated: the largest error of an entry, over the largest entry of its x.
  double error = 0;
  /// x may be further off than the tolerance promises. Exactly then, a note says that it "may not
  /// be accurate", and why.
  bool is_in_doubt = false;
  /// Sentences that a user should see, such as that the tolerance is below what rounding allows.
  std::vector<std::string> notes = {};
  /// The entries of x that those notes name, ascending. A doubt about the whole names none.
  std::vector<NodeId> doubtful_nodes = {};
  /// The notes, with their codes.
  std::vector<Message> messages = {};
  /// Where the last preconditioner ran. Never `automatic`.
  Backend backend = Backend::cpu;
  /// Present if the GPU ran.
  std::optional<DeviceUsage> device = {};
};

namespace detail {
class PreparedSystem;
class SolverMemory;
}  // namespace detail

/// An approximate inverse of A. It never changes, so copies are cheap and threads may share it.
class Preconditioner {
 public:
  /// Throws InputError if the matrix is unsymmetric or indefinite. `expected_solves` says how much
  /// set-up will pay.
  explicit Preconditioner(const Graph& matrix, const SolveOptions& options = {},
                          std::size_t expected_solves = 1);

  std::size_t size() const;
  const PreconditionerInfo& info() const;

  /// z = M r, for a fixed, symmetric, positive semidefinite M. The two may be the same array. They
  /// hold one or more vectors, one after another, and a block is faster than its vectors apart.
  void apply(Span<const double> r, Span<double> z) const;
  /// y = A x, in the same way.
  void multiply(Span<const double> x, Span<double> y) const;

  /// The norm of the part of r in the matrix's null space, which apply() drops unless it is
  /// definite.
  double null_norm(Span<const double> r) const;

  /// PCG for one or more right-hand sides of size() numbers each, one after another. Throws
  /// InputError for one that has no solution; running out of iterations is not an error.
  Solution solve(Span<const double> right_hand_sides) const;
  /// The same from a first guess, which is laid out as they are. One that is worse than 0 is
  /// dropped.
  Solution solve_from(Span<const double> right_hand_sides, Span<const double> guess) const;

 private:
  friend class Solver;
  explicit Preconditioner(std::shared_ptr<const detail::PreparedSystem> system)
      : system_(std::move(system)) {}

  std::shared_ptr<const detail::PreparedSystem> system_;
};

/// What may differ from one solve to the next.
struct SolveCall {
  /// Laid out as the right-hand sides are, or empty. One that is worse than 0 is dropped.
  Span<const double> guess = {};
  /// In place of SolveOptions::tolerance.
  std::optional<double> tolerance = {};
};

/// Solves many times with one matrix, or with matrices of one pattern. It keeps its work vectors
/// between calls, and once a fallback has had to take over, later calls start from that. So the
/// last digits of a solution can depend on earlier calls. Threads may share it.
class Solver {
 public:
  /// As Preconditioner's.
  explicit Solver(const Graph& matrix, const SolveOptions& options = {},
                  std::size_t expected_solves = 1);
  ~Solver();
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;

  const Preconditioner& preconditioner() const { return preconditioner_; }

  /// As Preconditioner::solve(), but writes into `x` and leaves Solution::x empty. `x` may be the
  /// right-hand sides or the guess, and is then unchanged if the call throws.
  Solution solve(Span<const double> right_hand_sides, Span<double> x,
                 const SolveCall& call = {}) const;

  /// Takes new values on the same pattern, and keeps the aggregates or the order of the factor. It
  /// sets up afresh when the iterations have grown enough to pay for that. Throws InputError for
  /// an edge outside the pattern, and whatever it throws, the solver is as it was. No other call
  /// may overlap it.
  void update(const Graph& matrix) { *this = updated(matrix); }
  /// The same as another solver, while this one stays in use.
  Solver updated(const Graph& matrix) const;
  /// A graph whose edges and entries of 0 are those of the first matrix.
  const Graph& pattern() const { return pattern_; }

 private:
  Solver(Preconditioner preconditioner, Graph pattern,
         std::unique_ptr<detail::SolverMemory> memory);

  Preconditioner preconditioner_;
  Graph pattern_;
  std::unique_ptr<detail::SolverMemory> memory_;
};

/// Sets up and solves once. On an expander this is faster than the two steps apart, and may differ
/// from them in the last digits.
Solution solve(const Graph& matrix, Span<const double> right_hand_sides,
               const SolveOptions& options = {});
/// The same from a first guess.
Solution solve_from(const Graph& matrix, Span<const double> right_hand_sides,
                    Span<const double> guess, const SolveOptions& options = {});

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::SolveOptions, &lgrass::SolveOptions::tolerance,
               &lgrass::SolveOptions::max_iterations, &lgrass::SolveOptions::rule,
               &lgrass::SolveOptions::extra_edges, &lgrass::SolveOptions::keep,
               &lgrass::SolveOptions::seed, &lgrass::SolveOptions::threads,
               &lgrass::SolveOptions::method, &lgrass::SolveOptions::hooks);
LGRASS_UNPACKS(lgrass::PreconditionerInfo, &lgrass::PreconditionerInfo::rule,
               &lgrass::PreconditionerInfo::edges, &lgrass::PreconditionerInfo::kept_edges,
               &lgrass::PreconditionerInfo::factor_nonzeros, &lgrass::PreconditionerInfo::setup_ms,
               &lgrass::PreconditionerInfo::notes, &lgrass::PreconditionerInfo::warnings,
               &lgrass::PreconditionerInfo::method, &lgrass::PreconditionerInfo::levels);
LGRASS_UNPACKS(lgrass::Solution, &lgrass::Solution::x, &lgrass::Solution::converged,
               &lgrass::Solution::iterations, &lgrass::Solution::residual,
               &lgrass::Solution::solve_ms, &lgrass::Solution::preconditioner,
               &lgrass::Solution::error, &lgrass::Solution::is_in_doubt, &lgrass::Solution::notes);
