// From right-hand sides to a Solution: the doubles, and what can be said of them.
#pragma once

#include "host/solve/refinement.hpp"

namespace lgrass::detail {

struct Task {
  /// Both in the cover's numbering, and divided by `scale`. The guess may be empty.
  WideVector b;
  Array<double> guess;
  double scale;
  /// Where its x starts in the solution.
  std::size_t offset;
};

class Verdicts {
 public:
  /// A side that is never added has the solution 0.
  Verdicts(const PreparedSystem& prepared, std::size_t numbers);

  void add(Task task) { tasks_.push_back(std::move(task)); }
  /// They are at most kMostLanes.
  void solve_added();
  void note(const std::string& note);
  Solution finish(Stopwatch& watch);

 private:
  void solve_what_was_meant(Refined& refined);
  void weigh_rounding(const Refined& refined);
  Span<double> all_x();
  void record(Refined& refined, const Task& task);

  const PreparedSystem& prepared_;
  const Team& team_;
  const System& system_;
  double goal_;
  std::size_t numbers_;
  std::vector<Task> tasks_;
  Solution solution_;
};

}  // namespace lgrass::detail
