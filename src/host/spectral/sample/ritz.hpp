// The ends of the spectrum of x'Px / x'Gx, with their vectors, by the Rayleigh-Ritz method on a
// small Krylov space. A value far from the others shows within a few steps. The solves may be
// rough, since every value is the exact ratio of its vector.
#pragma once

#include "host/multilevel/iterative_solver.hpp"

namespace lgrass::detail {

class RitzPairs {
 public:
  /// Refers to its arguments. P and G have the same components.
  RitzPairs(const Team& team, const Laplacian& part, const Laplacian& whole)
      : team_(team), part_(part), whole_(whole) {}

  /// Solves with P show the low end best, and solves with G the high end.
  void grow_low_end(const IterativeSolver& of_part, std::size_t steps, std::uint64_t seed);
  void grow_high_end(const IterativeSolver& of_whole, std::size_t steps, std::uint64_t seed);

  /// Ascending. It is empty if rounding has left nothing to tell them from.
  const std::vector<double>& values() const { return values_; }
  /// It has an energy of 1 in P, as P was when the space grew.
  Blocks<1> vector(std::size_t index) const;
  /// From below. It is infinite if there are no values.
  double condition() const { return values_.empty() ? HUGE_VAL : values_.back() / values_[0]; }

 private:
  void grow(const IterativeSolver& solver, bool solves_part, std::size_t steps, std::uint64_t seed);
  Blocks<1> times(const Laplacian& matrix, const Blocks<1>& x) const;
  std::vector<double> products_with_basis(const Blocks<1>& x) const;
  void add_combination(Span<const double> factors, Blocks<1>& x) const;
  bool orthonormalise(Blocks<1>& x) const;
  void find_pairs();

  const Team& team_;
  const Laplacian& part_;
  const Laplacian& whole_;
  std::vector<Blocks<1>> basis_;
  /// The lower triangles of both matrices in that basis, by rows.
  std::vector<std::vector<double>> in_part_;
  std::vector<std::vector<double>> in_whole_;
  std::vector<double> values_;
  /// By value: its vector in the basis.
  std::vector<std::vector<double>> coefficients_;
};

}  // namespace lgrass::detail
