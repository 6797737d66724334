#include "host/solve/strategy.hpp"

#include "host/multilevel/choice.hpp"
#include "host/solve/definiteness.hpp"
#include "host/solve/deflated.hpp"
#include "host/solve/factored.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// A hierarchy that suits its graph takes 10 to 40 iterations.
constexpr std::size_t kPatience = 200;
// A star may reach across a narrow place, and hide a share of the slow mode that this makes.
constexpr double kUnderstatementOfStars = 100;

class Strategy {
 public:
  Strategy(const Team& team, const System& system, const SolveOptions& options, std::size_t solves)
      : team_(team), system_(system), options_(options), solves_(solves) {}

  std::unique_ptr<Approach> first() const {
    const bool names_sparsifier = options_.rule || options_.extra_edges || options_.keep;
    if (options_.method == Method::sparsifier ||
        (options_.method == Method::automatic && names_sparsifier))
      return sparsifier();
    if (names_sparsifier) {
      throw OptionError(std::string("a rule or a budget selects a sparsifier, and the method is ") +
                        to_string(options_.method));
    }
    if (options_.method == Method::direct) return demanded_factor();
    if (options_.method == Method::automatic && may_have_cheap_factor()) {
      if (auto direct = whole_factor(system_, cheap_for_whole(system_, solves_)))
        return finished(std::move(direct));
    }
    if (options_.method != Method::multilevel && system_.is_dominant) {
      QuickDiagonal quick = quick_diagonal(team_, system_.laplacian, system_.components, {});
      if (quick.hierarchy) {
        quick.hierarchy->softness = 1 / quick.least_eigenvalue;
        return iterative(std::move(quick.hierarchy), Method::diagonal, quick.least_eigenvalue);
      }
    }
    return options_.method == Method::diagonal ? slow_diagonal() : multilevel(false);
  }

  std::unique_ptr<Approach> bearable_factor() const {
    std::unique_ptr<Approach> direct =
        whole_factor(system_, FactorPolicy::exact(system_.graph.edge_count()));
    return direct ? finished(std::move(direct)) : nullptr;
  }

 private:
  // Small graphs, graphs that are nearly trees, and any that many solves may pay for.
  bool may_have_cheap_factor() const {
    const std::size_t nodes = system_.laplacian.size();
    const std::size_t edges = system_.graph.edge_count();
    const std::size_t off_tree = edges + system_.components.count() - nodes;
    return nodes + edges <= 5'000 || (off_tree <= nodes / 50 && system_.is_dominant) ||
           solves_ >= 32;
  }

  std::unique_ptr<Approach> demanded_factor() const {
    const FactorCost limit{2e9, 1e12};
    FactorPolicy policy{limit};
    policy.is_demanded = true;
    if (auto direct = whole_factor(system_, policy)) return finished(std::move(direct));
    throw ResourceError("a factor of this matrix would take more than " + rounded(limit.flops) +
                        " operations; choose another method");
  }

  std::unique_ptr<Approach> sparsifier() const {
    return finished(sparsifier_factor(team_, system_, options_, solves_));
  }

  std::unique_ptr<Hierarchy> hierarchy(bool is_diagonal, bool needs_doubles) const {
    return Hierarchy::of(team_, system_.laplacian,
                         {is_diagonal, needs_doubles || !system_.is_dominant, shift_of(system_)});
  }

  // The diagonal sees next to nothing of the error in a slow mode.
  std::unique_ptr<Approach> slow_diagonal() const {
    std::unique_ptr<Approach> approach =
        iterative(hierarchy(true, true), Method::diagonal, std::nullopt);
    if (system_.is_dominant) {
      approach->make_next = [self = *this] { return self.multilevel(true); };
      approach->is_judged_by_next = true;
      approach->needs_confirmation = approach->next().needs_confirmation;
    }
    return approach;
  }

  std::unique_ptr<Approach> multilevel(bool needs_doubles) const {
    return iterative(hierarchy(false, needs_doubles), Method::multilevel, std::nullopt);
  }

  std::unique_ptr<Approach> iterative(std::unique_ptr<Hierarchy> made, Method method,
                                      std::optional<double> least) const {
    auto approach = std::make_unique<Approach>();
    approach->info.method = method;
    approach->info.kept_edges = system_.graph.edge_count();
    approach->info.levels = made->sizes;
    approach->understatement = least ? 1 / *least : made->has_stars ? kUnderstatementOfStars : 1;
    approach->is_measured = !least;
    if (made->has_floats && options_.method == Method::diagonal) {
      approach->make_next = [self = *this] { return self.slow_diagonal(); };
    } else if (made->has_floats) {
      approach->make_next = [self = *this] { return self.multilevel(true); };
    } else if (options_.method == Method::automatic && system_.is_dominant) {
      approach->make_next = [self = *this] { return self.sparsifier(); };
    }
    if (approach->make_next) approach->patience = kPatience;
    const double softness = made->softness;
    approach->approximation = std::move(made);
    return finished(std::move(approach), softness);
  }

  std::unique_ptr<Approach> finished(std::unique_ptr<Approach> approach,
                                     double softness = HUGE_VAL) const {
    PreconditionerInfo& info = approach->info;
    info.edges = system_.graph.edge_count();
    if (info.levels.empty()) info.levels.push_back({system_.laplacian.size(), info.edges});
    if (system_.is_dominant && !approach->needs_confirmation)
      approach->needs_confirmation = may_be_stiffer(*approach, softness);
    return approach;
  }

  // The preconditioner leaves out the rows' shortfalls. The potentials that they alone would raise
  // in it bound how much softer they make the matrix.
  bool may_be_stiffer(const Approach& approach, double softness) const {
    const Laplacian& matrix = system_.laplacian;
    const double worst = largest_of(team_, matrix.size(), [&](std::size_t row) {
      return matrix.excess[row] < 0 ? matrix.excess[row] / matrix.diagonal(row) : 0;
    });
    if (worst == 0 || worst * softness < 1e-4) return false;
    Array<double> raised(matrix.size());
    team_.for_each(raised.size(),
                   [&](std::size_t row) { raised[row] = std::max(-matrix.excess[row], 0.0); });
    approach.approximation->apply(team_, raised.data());
    return !(approach.assumed_understatement() *
                 largest_of(team_, raised.size(), [&](std::size_t row) { return raised[row]; }) <
             0.5);
  }

  const Team& team_;
  const System& system_;
  const SolveOptions& options_;
  std::size_t solves_;
};

}  // namespace

std::unique_ptr<Approach> choose_approach(const Team& team, System& system,
                                          const SolveOptions& options,
                                          std::size_t expected_solves) {
  const Strategy strategy(team, system, options, std::max<std::size_t>(expected_solves, 1));
  std::unique_ptr<Approach> approach = strategy.first();
  if (system.is_dominant) return approach;
  const auto examine = [&](std::size_t most_iterations) {
    approach->understatement =
        1 / examine_definiteness(team, system, *approach->approximation, most_iterations);
    approach->is_measured = false;
    if (system.components.has_found_null_vectors())
      approach->approximation =
          std::make_unique<Deflated>(system, std::move(approach->approximation));
    return std::isfinite(approach->understatement);
  };
  // Elasticity and plates have slow modes that no groups can carry.
  if (options.method == Method::automatic && approach->info.method == Method::multilevel) {
    if (examine(kPatience)) return approach;
    if (auto direct = strategy.bearable_factor()) approach = std::move(direct);
  }
  examine(std::max(options.max_iterations, SolveOptions().max_iterations));
  return approach;
}

}  // namespace lgrass::detail
