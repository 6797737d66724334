// Makes each method's preconditioner for one system, and chooses among them.
#pragma once

#include "host/multilevel/hierarchy.hpp"
#include "host/solve/methods/setup.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// It refers to its arguments, and what it makes refers to the system.
class Strategy {
 public:
  Strategy(const Team& team, const System& system, const SolveOptions& options, std::size_t solves,
           Passenger* passenger = nullptr)
      : team_(team), system_(system), options_(options), solves_(solves), passenger_(passenger) {}

  /// The method that the options ask for, or the one that promises the shortest total time.
  SetupPtr first() const;
  /// The same, but if possible with the order or the aggregates of a set-up for the same pattern.
  SetupPtr first_after(const PreconditionerSetup* earlier) const;

  /// The methods, which the table in strategy.cpp names.
  SetupPtr automatic() const;
  SetupPtr multilevel() const { return multilevel_with(false); }
  /// Throws ResourceError if it is too large.
  SetupPtr required_factor() const;
  SetupPtr diagonal() const;
  SetupPtr sparsifier() const;

  SetupPtr multilevel_with(bool needs_doubles) const;
  /// For a matrix that is no expander. A hierarchy estimates its error.
  SetupPtr slow_diagonal() const;
  /// Of the whole matrix if that costs no more, and otherwise of a sparsifier.
  SetupPtr affordable_factor() const;
  /// Null if it would take more than seconds.
  SetupPtr factor_within_seconds() const;

 private:
  bool may_have_cheap_factor() const;
  SetupPtr quick_diagonal() const;
  SetupPtr factor_within(double nanoseconds) const;
  SetupPtr multilevel_of(Hierarchy made) const;
  Hierarchy hierarchy(bool is_diagonal, bool needs_doubles) const;
  SetupPtr iterative(Hierarchy made, Method method) const;
  SetupPtr factored(SetupPtr setup) const;
  void describe(PreconditionerSetup& setup) const;
  double largest_potential(const PreconditionerSetup& setup,
                           FunctionRef<double(std::size_t)> current) const;
  bool may_exceed_matrix(const PreconditionerSetup& setup) const;
  void measure_least_eigenvalue(PreconditionerSetup& setup) const;

  const Team& team_;
  const System& system_;
  const SolveOptions& options_;
  std::size_t solves_;
  Passenger* passenger_;
};

}  // namespace lgrass::detail
