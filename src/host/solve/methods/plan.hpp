// The preconditioner for one system, and the list of those that take over if it fails.
#pragma once

#include "host/runtime/system/lazy.hpp"
#include "host/solve/methods/setup.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

enum class Fallback { new_aggregates, diagonal_in_doubles, hierarchy_in_doubles, factor };

/// What follows a first preconditioner of a dominant matrix, in order.
std::vector<Fallback> fallbacks_after(Method first, bool has_floats, Method asked);

class Plan {
 public:
  /// A hierarchy that suits its graph takes 10 to 40 iterations.
  static constexpr std::size_t kIterationsToFallback = 120;

  /// Chooses what the options leave open for the shortest total time, and refers to the first three
  /// arguments. A system that is not dominant is examined, and may gain null vectors and notes.
  Plan(const Team& team, System& system, const SolveOptions& options, std::size_t expected_solves,
       const SetupHints& hints = {});

  const System& system() const { return system_; }
  /// False if rows that fall short of dominance by rounding leave the matrix singular or
  /// indefinite.
  bool is_definite() const { return std::isfinite(first_->estimator().error_factor); }

  /// The first preconditioner and its fallbacks, each of which is made when it is first needed.
  std::size_t size() const { return 1 + fallbacks_.size(); }
  const PreconditionerSetup& at(std::size_t index) const;
  /// Null if that has not been needed yet.
  const PreconditionerSetup* made_at(std::size_t index) const;

  /// After so many iterations under that preconditioner, the next takes over.
  std::size_t most_iterations_at(std::size_t index) const;
  /// That count for most.
  std::size_t iterations_to_fallback = kIterationsToFallback;

 private:
  const Team& team_;
  const System& system_;
  const SolveOptions& options_;
  std::size_t solves_;
  SetupPtr first_;
  std::vector<Fallback> fallbacks_;
  std::vector<Lazy<SetupPtr>> made_;
};

}  // namespace lgrass::detail
