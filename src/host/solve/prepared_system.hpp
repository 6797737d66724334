#pragma once

#include <atomic>

#include "device/offload.hpp"
#include "host/runtime/stopwatch.hpp"
#include "host/solve/methods/plan.hpp"
#include "host/solve/system/bands.hpp"
#include "host/solve/system/cut_off.hpp"
#include "host/solve/system/fixed_nodes.hpp"
#include "host/solve/wear.hpp"

namespace lgrass::detail {

/// The matrices that a solve may work on. A solution of any but the first is in doubt.
enum class Variant {
  as_given,
  without_rounding,
  /// Without rounding, and with each cluster grounded that doubles cannot resolve.
  anchored,
};

/// Names rows in a message, such as "rows 3 and 4".
using RowNamer = std::function<std::string(Span<const NodeId> rows)>;

class SolutionBuilder;

/// What a call may choose beside its right-hand sides.
struct CallSettings {
  SolveCall call;
  /// Where the solution goes, apart from the inputs. Otherwise it is in Solution::x.
  std::optional<Span<double>> x = {};
  /// The stage of the first variant's plan to start from, which the call moves on.
  std::atomic<std::size_t>* first_stage = nullptr;
  /// The call adds its own to this.
  Effort* effort = nullptr;
  /// The relative residuals of the iterations that made the guess, which count as this call's.
  Span<const double> head_start = {};
};

void check_tolerance(double tolerance);

PreconditionerInfo with_messages_first(std::vector<Message> messages, PreconditionerInfo info);

/// For so many right-hand sides, counted in single solves.
std::shared_ptr<Offload> offload_for(const SolveOptions& options, std::size_t expected_solves);

/// A system with its preconditioner. Its members refer to each other, so it cannot be moved.
/// Its solves belong inside or_on_host(), and so does making one for a matrix that is not dominant.
class PreparedSystem {
 public:
  PreparedSystem(const Graph& matrix, const SolveOptions& chosen, std::size_t expected_solves,
                 std::shared_ptr<Offload> gpu = nullptr, Passenger* passenger = nullptr);
  PreparedSystem(const Graph& conductances, Span<const double> excess, const SolveOptions& chosen,
                 std::size_t expected_solves = 1, std::shared_ptr<Offload> gpu = nullptr);
  /// With the options and fixed nodes of an earlier system. Where the two have one pattern, it
  /// keeps what it can of that one's `kept` set-up, which may be null.
  PreparedSystem(const Graph& matrix, const PreparedSystem& earlier,
                 const PreconditionerSetup* kept);
  PreparedSystem(const PreparedSystem&) = delete;

  /// Both take any number of vectors, one after another.
  void apply(Span<const double> r, Span<double> z) const;
  void multiply(Span<const double> x, Span<double> y) const;
  double null_norm(Span<const double> r) const;

  Solution solve(Span<const double> right_hand_sides, const CallSettings& settings) const;
  /// For one right-hand side in double-double precision. The system must have no double cover.
  Solution solve_double_double(Span<const DoubleDouble> b, const RowNamer& name_rows) const;

  /// Says where a solve ran, and what the GPU has done since the last report.
  void report_backend(Solution& solution) const;

  /// Made when it is first needed.
  const Plan& plan(Variant variant) const;

  Stopwatch setup_watch;
  /// Without the fixed nodes.
  SolveOptions options;
  /// Null for the CPU alone.
  std::shared_ptr<Offload> offload;
  Team team;
  FixedNodes fixed;
  System system;
  /// The clusters that the diagonal's rounding disconnects, and those that doubles cannot resolve.
  CutOff cut_off;
  CutOff unresolved;
  /// In the order in which they are tried.
  std::vector<Variant> variants;
  PreconditionerInfo info;

 private:
  /// A variant other than the given one.
  struct Substitute {
    Substitute(const PreparedSystem& prepared, Span<const NodeId> anchors);

    System system;
    Plan plan;
  };

  void prepare(const SetupHints& hints = {});
  void choose_variants(const SetupHints& hints);
  /// To at most kMostLanes vectors.
  void apply_semidefinite(Span<const double> r, Span<double> z) const;
  /// The part of r in the null space, as far as that is known.
  Array<double> null_part(Span<const double> r) const;
  double largest_gain() const;
  Team team_between_calls() const;
  void add_task(SolutionBuilder& builder, Span<const double> whole, Span<const double> guess,
                std::size_t column, std::size_t band) const;

  std::size_t expected_solves_;
  Bands bands_{team, system};
  std::optional<Plan> as_given_;
  Lazy<Substitute> without_rounding_;
  Lazy<Substitute> anchored_;
  /// The factor by which a definite apply() multiplies the null space.
  double null_gain_ = 0;
};

}  // namespace lgrass::detail
