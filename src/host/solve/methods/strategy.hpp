// Makes each method's preconditioner for one system, and chooses among them.
#pragma once

#include "host/multilevel/hierarchy.hpp"
#include "host/solve/methods/approach.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

/// It refers to its arguments, and what it makes refers to the system.
class Strategy {
 public:
  Strategy(const Team& team, const System& system, const SolveOptions& options, std::size_t solves)
      : team_(team), system_(system), options_(options), solves_(solves) {}

  /// The method that the options ask for, or the one that promises the shortest total time.
  std::unique_ptr<Approach> first() const;

  /// The methods, which the table in strategy.cpp names.
  std::unique_ptr<Approach> automatic() const;
  std::unique_ptr<Approach> multilevel() const { return multilevel_with(false); }
  /// Throws ResourceError if it is too large.
  std::unique_ptr<Approach> demanded_factor() const;
  std::unique_ptr<Approach> diagonal() const;
  std::unique_ptr<Approach> sparsifier() const;

  std::unique_ptr<Approach> multilevel_with(bool needs_doubles) const;
  /// For a matrix that is no expander. A hierarchy estimates its error.
  std::unique_ptr<Approach> slow_diagonal() const;
  /// Of the whole matrix if that is no dearer, and otherwise of a sparsifier.
  std::unique_ptr<Approach> affordable_factor() const;
  /// Null if it would take more than seconds.
  std::unique_ptr<Approach> bearable_factor() const;

 private:
  bool may_have_cheap_factor() const;
  std::unique_ptr<Approach> quick_diagonal() const;
  Hierarchy hierarchy(bool is_diagonal, bool needs_doubles) const;
  std::unique_ptr<Approach> iterative(Hierarchy made, Method method) const;
  std::unique_ptr<Approach> factored(std::unique_ptr<Approach> approach) const;
  void describe(Approach& approach) const;
  double largest_potential(const Approach& approach,
                           FunctionRef<double(std::size_t)> current) const;
  bool may_be_too_stiff(const Approach& approach) const;
  void measure_stiffness(Approach& approach) const;

  const Team& team_;
  const System& system_;
  const SolveOptions& options_;
  std::size_t solves_;
};

}  // namespace lgrass::detail
