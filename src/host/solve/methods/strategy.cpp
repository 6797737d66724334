#include "host/solve/methods/strategy.hpp"

#include "host/multilevel/choice.hpp"
#include "host/solve/methods/definiteness.hpp"
#include "host/solve/methods/factored.hpp"
#include "lgrass/choices.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace detail {
namespace {

// A star may reach across a narrow place, and hide a share of the slow mode that this makes.
constexpr double kUnderstatementOfStars = 100;
// Most graphs have under 10.
constexpr double kConditionOfHierarchy = 100;

struct MethodRow : Choice<Method> {
  std::unique_ptr<Approach> (Strategy::*make)() const;
};

constexpr std::array kMethods{
    MethodRow{{Method::automatic, "auto", "whichever promises the shortest total time"},
              &Strategy::automatic},
    MethodRow{{Method::multilevel, "multilevel", "algebraic multigrid"}, &Strategy::multilevel},
    MethodRow{{Method::direct, "direct", "a factor of the matrix"}, &Strategy::demanded_factor},
    MethodRow{{Method::diagonal, "diagonal", "the diagonal"}, &Strategy::diagonal},
    MethodRow{{Method::sparsifier, "sparsifier", "a sparsifier's factor"}, &Strategy::sparsifier},
};

}  // namespace

std::unique_ptr<Approach> Strategy::first() const {
  const MethodRow& method = row_of(kMethods, options_.method);
  if (!options_.rule && !options_.extra_edges && !options_.keep) return (this->*method.make)();
  if (method.value == Method::automatic || method.value == Method::sparsifier) return sparsifier();
  throw OptionError("a rule or a budget selects a sparsifier, which contradicts " +
                    mention(OptionId::method, method.name));
}

std::unique_ptr<Approach> Strategy::automatic() const {
  if (may_have_cheap_factor()) {
    if (auto direct = whole_factor(system_, cheap_for_whole(system_, solves_)))
      return factored(std::move(direct));
  }
  std::unique_ptr<Approach> quick = quick_diagonal();
  return quick ? std::move(quick) : multilevel();
}

std::unique_ptr<Approach> Strategy::diagonal() const {
  std::unique_ptr<Approach> quick = quick_diagonal();
  return quick ? std::move(quick) : slow_diagonal();
}

// Small graphs, graphs that are nearly trees, and any that many solves may pay for.
bool Strategy::may_have_cheap_factor() const {
  const std::size_t nodes = system_.laplacian.size();
  const std::size_t edges = system_.graph.edge_count();
  const std::size_t off_tree = edges + system_.components.count() - nodes;
  return nodes + edges <= 5'000 || (off_tree <= nodes / 50 && system_.is_dominant) || solves_ >= 32;
}

std::unique_ptr<Approach> Strategy::demanded_factor() const {
  FactorPolicy policy{{2e9, 1e12}};
  policy.is_demanded = true;
  if (auto direct = whole_factor(system_, policy)) return factored(std::move(direct));
  throw ResourceError("a factor of this matrix would take more than " +
                      rounded(policy.limit.flops) + " operations; choose another method");
}

std::unique_ptr<Approach> Strategy::bearable_factor() const {
  auto direct = whole_factor(system_, FactorPolicy::exact(system_.graph.edge_count()));
  return direct ? factored(std::move(direct)) : nullptr;
}

std::unique_ptr<Approach> Strategy::affordable_factor() const {
  auto direct = whole_factor(system_, as_dear_as_sparsifier(system_, solves_));
  return direct ? factored(std::move(direct)) : sparsifier();
}

std::unique_ptr<Approach> Strategy::sparsifier() const {
  return factored(sparsifier_factor(team_, system_, options_, solves_));
}

std::unique_ptr<Approach> Strategy::quick_diagonal() const {
  if (!system_.is_dominant) return nullptr;
  QuickDiagonal quick = detail::quick_diagonal(team_, system_.laplacian, system_.components, {});
  if (!quick.hierarchy.cycle) return nullptr;
  std::unique_ptr<Approach> approach = iterative(std::move(quick.hierarchy), Method::diagonal);
  approach->softness = approach->understatement = 1 / quick.least_eigenvalue;
  approach->condition = 2 * approach->softness;
  return approach;
}

// The diagonal sees next to nothing of the error in a slow mode.
std::unique_ptr<Approach> Strategy::slow_diagonal() const {
  std::unique_ptr<Approach> approach = iterative(hierarchy(true, true), Method::diagonal);
  if (system_.is_dominant) {
    approach->judge = multilevel_with(true);
    approach->softness = approach->judge->softness;
    approach->condition = approach->judge->condition * approach->softness;
  }
  return approach;
}

std::unique_ptr<Approach> Strategy::multilevel_with(bool needs_doubles) const {
  Hierarchy made = hierarchy(false, needs_doubles);
  const double understatement = made.has_stars ? kUnderstatementOfStars : 1;
  std::unique_ptr<Approach> approach = iterative(std::move(made), Method::multilevel);
  approach->understatement = understatement;
  approach->is_measured = true;
  approach->condition = kConditionOfHierarchy * approach->assumed_understatement() / 10;
  if (!may_be_too_stiff(*approach)) return approach;
  if (approach->has_floats) return multilevel_with(true);
  measure_stiffness(*approach);
  return approach;
}

Hierarchy Strategy::hierarchy(bool is_diagonal, bool needs_doubles) const {
  return Hierarchy::of(team_, system_.laplacian,
                       {is_diagonal, needs_doubles || !system_.is_dominant, shift_of(system_)});
}

std::unique_ptr<Approach> Strategy::iterative(Hierarchy made, Method method) const {
  auto approach = std::make_unique<Approach>();
  approach->info.method = method;
  approach->info.kept_edges = system_.graph.edge_count();
  approach->info.levels = made.sizes;
  approach->softness = made.softness;
  approach->has_floats = made.has_floats;
  approach->approximation = std::move(made.cycle);
  describe(*approach);
  return approach;
}

std::unique_ptr<Approach> Strategy::factored(std::unique_ptr<Approach> approach) const {
  describe(*approach);
  // A factor grounds a node of each singular component, so it takes these currents as they are.
  if (system_.is_dominant && system_.has_rounding() && approach->info.factor_nonzeros) {
    approach->softness = largest_potential(
        *approach, [&](std::size_t row) { return system_.laplacian.diagonal(row); });
  }
  if (may_be_too_stiff(*approach)) measure_stiffness(*approach);
  return approach;
}

void Strategy::describe(Approach& approach) const {
  PreconditionerInfo& info = approach.info;
  info.edges = system_.graph.edge_count();
  if (info.levels.empty()) info.levels.push_back({system_.laplacian.size(), info.edges});
}

double Strategy::largest_potential(const Approach& approach,
                                   FunctionRef<double(std::size_t)> current) const {
  Array<double> vector(system_.laplacian.size());
  team_.for_each(vector.size(), [&](std::size_t row) { vector[row] = current(row); });
  approach.approximation->apply(team_, vector.data());
  return largest_of(team_, vector.size(), [&](std::size_t row) { return vector[row]; });
}

// The preconditioner of a dominant matrix leaves out the rows' shortfalls. The potentials that they
// alone would raise in it bound how much softer they make the matrix.
bool Strategy::may_be_too_stiff(const Approach& approach) const {
  if (!system_.is_dominant) return false;
  const Laplacian& matrix = system_.laplacian;
  const auto shortfall = [&](std::size_t row) { return std::max(-matrix.excess[row], 0.0); };
  const double worst = system_.survey.most_shortfall;
  if (worst == 0 || worst * approach.softness < 1e-4) return false;
  return !(approach.assumed_understatement() * largest_potential(approach, shortfall) < 0.5);
}

void Strategy::measure_stiffness(Approach& approach) const {
  const std::size_t most_iterations = approach.info.method == Method::sparsifier ? 2000 : 300;
  const Definiteness found =
      examine_definiteness(team_, system_, *approach.approximation, most_iterations);
  const double understatement = found.is_definite() ? 1 / found.least : HUGE_VAL;
  approach.understatement = std::max(approach.understatement, understatement);
  approach.condition *= understatement;
}

}  // namespace detail

Choices<Method> choices(Method) { return {detail::kMethods.begin(), detail::kMethods.end()}; }

const char* to_string(Method method) { return name_of(method); }

}  // namespace lgrass
