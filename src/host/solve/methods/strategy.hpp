// Makes each method's preconditioner for one system, and chooses among them.
#pragma once

#include "host/multilevel/hierarchy.hpp"
#include "host/solve/methods/setup.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// It refers to its arguments, and what it makes refers to the system.
class Strategy {
 public:
  Strategy(const Team& team, const System& system, const SolveOptions& options, std::size_t solves)
      : team_(team), system_(system), options_(options), solves_(solves) {}

  /// The method that the options ask for, or the one that promises the shortest total time.
  std::unique_ptr<PreconditionerSetup> first() const;

  /// The methods, which the table in strategy.cpp names.
  std::unique_ptr<PreconditionerSetup> automatic() const;
  std::unique_ptr<PreconditionerSetup> multilevel() const { return multilevel_with(false); }
  /// Throws ResourceError if it is too large.
  std::unique_ptr<PreconditionerSetup> required_factor() const;
  std::unique_ptr<PreconditionerSetup> diagonal() const;
  std::unique_ptr<PreconditionerSetup> sparsifier() const;

  std::unique_ptr<PreconditionerSetup> multilevel_with(bool needs_doubles) const;
  /// For a matrix that is no expander. A hierarchy estimates its error.
  std::unique_ptr<PreconditionerSetup> slow_diagonal() const;
  /// Of the whole matrix if that costs no more, and otherwise of a sparsifier.
  std::unique_ptr<PreconditionerSetup> affordable_factor() const;
  /// Null if it would take more than seconds.
  std::unique_ptr<PreconditionerSetup> factor_within_seconds() const;

 private:
  bool may_have_cheap_factor() const;
  std::unique_ptr<PreconditionerSetup> quick_diagonal() const;
  Hierarchy hierarchy(bool is_diagonal, bool needs_doubles) const;
  std::unique_ptr<PreconditionerSetup> iterative(Hierarchy made, Method method) const;
  std::unique_ptr<PreconditionerSetup> factored(std::unique_ptr<PreconditionerSetup> setup) const;
  void describe(PreconditionerSetup& setup) const;
  double largest_potential(const PreconditionerSetup& setup,
                           FunctionRef<double(std::size_t)> current) const;
  bool may_exceed_matrix(const PreconditionerSetup& setup) const;
  void measure_least_eigenvalue(PreconditionerSetup& setup) const;

  const Team& team_;
  const System& system_;
  const SolveOptions& options_;
  std::size_t solves_;
};

}  // namespace lgrass::detail
