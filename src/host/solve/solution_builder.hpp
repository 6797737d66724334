// Solves batches of right-hand sides, and collects their results and messages into a Solution.
#pragma once

#include "host/solve/prepared_system.hpp"
#include "host/solve/refinement.hpp"
#include "host/solve/sensitivity.hpp"
#include "host/solve/system/consistency.hpp"

namespace lgrass::detail {

/// A right-hand side, or one band of it.
struct Task {
  /// Both in the cover's numbering, and divided by `scale`. The guess may be empty.
  DoubleDoubleVector b;
  Array<double> guess;
  double scale;
  std::size_t column;
};

class SolutionBuilder {
 public:
  /// A column that has no task has the solution 0.
  SolutionBuilder(const PreparedSystem& prepared, std::size_t columns, RowNamer name_rows,
                  const CallSettings& settings);

  double tolerance() const { return options_.tolerance; }

  void add(Task task) { tasks_.push_back(std::move(task)); }
  /// Solves the tasks that were added, which are at most kMostLanes.
  void solve_added();
  void note(const Inconsistency& inconsistency);
  /// The right-hand sides have the values of any fixed nodes.
  Solution finish(Stopwatch& watch, Span<const double> right_hand_sides = {});

 private:
  struct Attempt {
    Variant variant;
    Refined refined;
    Movement movement = {};
  };

  /// The squared norms of one column, summed over its bands. A long double cannot overflow here.
  struct Squares {
    long double residual = 0;
    long double b = 0;
  };

  bool is_final(Attempt& attempt) const;
  bool drives_anchors(const Refined& refined) const;
  void try_other_variants(Attempt& best) const;
  void record(Attempt& attempt, const Task& task);
  void record_doubts(const Attempt& attempt);
  std::vector<NodeId> rows_held_by_anchors(const Refined& refined) const;
  void say(const Message& message);
  void doubt(const std::string& cause, Span<const NodeId> rows = {});
  Span<double> all_x();

  const PreparedSystem& prepared_;
  const Team& team_;
  const System& system_;
  RowNamer name_rows_;
  CallSettings settings_;
  /// With the call's own tolerance.
  SolveOptions options_;
  double goal_;
  std::vector<Task> tasks_;
  std::vector<Squares> squares_;
  Solution solution_;
};

}  // namespace lgrass::detail
