#include "host/solve/methods/strategy.hpp"

#include "device/offload.hpp"
#include "host/multilevel/choice.hpp"
#include "host/solve/methods/definiteness.hpp"
#include "host/solve/methods/factored.hpp"
#include "lgrass/choices.hpp"
#include "lgrass/words.hpp"

namespace lgrass {
namespace detail {
namespace {

// A star aggregate may span a small cut, and so hide part of that cut's slow mode.
constexpr double kErrorFactorOfStars = 100;
// What solves measure under new aggregates. Old ones may be worse, in modes that no solve shows.
constexpr double kUsualErrorFactor = 4;
// Assumed for the preconditioned matrix. On most graphs it is under 10.
constexpr double kConditionOfHierarchy = 100;

struct MethodRow : Choice<Method> {
  SetupPtr (Strategy::*make)() const;
};

constexpr std::array kMethods{
    MethodRow{{Method::automatic, "auto", "whichever promises the shortest total time"},
              &Strategy::automatic},
    MethodRow{{Method::multilevel, "multilevel", "algebraic multigrid"}, &Strategy::multilevel},
    MethodRow{{Method::direct, "direct", "a factor of the matrix"}, &Strategy::required_factor},
    MethodRow{{Method::diagonal, "diagonal", "the diagonal"}, &Strategy::diagonal},
    MethodRow{{Method::sparsifier, "sparsifier", "a sparsifier's factor"}, &Strategy::sparsifier},
};

}  // namespace

SetupPtr Strategy::first() const {
  const MethodRow& method = row_of(kMethods, options_.method);
  if (!options_.rule && !options_.extra_edges && !options_.keep) return (this->*method.make)();
  if (method.value == Method::automatic || method.value == Method::sparsifier) return sparsifier();
  throw OptionError("a rule or a budget selects a sparsifier, which contradicts " +
                    mention(OptionId::method, method.name));
}

SetupPtr Strategy::first_after(const PreconditionerSetup* earlier) const {
  if (earlier != nullptr && earlier->factor != nullptr) {
    if (auto direct = whole_factor(team_, system_, {}, earlier->factor))
      return factored(std::move(direct));
  }
  if (earlier != nullptr && earlier->aggregation && system_.is_dominant &&
      options_.method != Method::diagonal) {
    Hierarchy made = Hierarchy::with_new_values(team_, system_.laplacian, earlier->aggregation);
    if (made.cycle) return multilevel_of(std::move(made));
  }
  return first();
}

SetupPtr Strategy::automatic() const {
  const double share =
      share_of_host_time(team_, system_.laplacian.size(), system_.graph.edge_count());
  if (share > 0 && may_have_cheap_factor()) {
    if (auto direct = whole_factor(team_, system_, cheap_for_whole(system_)))
      return factored(std::move(direct));
  }
  SetupPtr quick = quick_diagonal();
  const IterationCost cost(system_.laplacian.size(), system_.graph.edge_count(),
                           options_.tolerance);
  const auto solves = static_cast<double>(solves_);
  const double on_host =
      quick ? cost.diagonal(solves, 1 / quick->scaled_condition) : cost.hierarchy(solves);
  if (auto direct = factor_within(share * on_host)) return direct;
  return quick ? std::move(quick) : multilevel();
}

SetupPtr Strategy::factor_within(double nanoseconds) const {
  const FactorPolicy policy =
      FactorPolicy::within(nanoseconds, static_cast<double>(solves_), system_.laplacian.size(),
                           system_.graph.edge_count());
  auto direct = policy.limit.flops > 0 ? whole_factor(team_, system_, policy) : nullptr;
  return direct ? factored(std::move(direct)) : nullptr;
}

SetupPtr Strategy::diagonal() const {
  SetupPtr quick = quick_diagonal();
  return quick ? std::move(quick) : slow_diagonal();
}

// Small graphs, and graphs that are nearly trees.
bool Strategy::may_have_cheap_factor() const {
  const std::size_t nodes = system_.laplacian.size();
  const std::size_t edges = system_.graph.edge_count();
  const std::size_t off_tree = edges + system_.components.count() - nodes;
  return nodes + edges <= 5'000 || (off_tree <= nodes / 50 && system_.is_dominant);
}

SetupPtr Strategy::required_factor() const {
  FactorPolicy policy{{2e10, 1e13}};
  policy.solves = static_cast<double>(solves_);
  policy.is_demanded = true;
  if (auto direct = whole_factor(team_, system_, policy)) return factored(std::move(direct));
  throw ResourceError("a factor of this matrix would take more than " +
                      rounded(policy.limit.flops) + " operations; choose another method");
}

SetupPtr Strategy::factor_within_seconds() const {
  auto direct = whole_factor(team_, system_, FactorPolicy::exact(system_.graph.edge_count()));
  return direct ? factored(std::move(direct)) : nullptr;
}

SetupPtr Strategy::affordable_factor() const {
  auto direct = whole_factor(team_, system_, as_costly_as_sparsifier(system_, solves_));
  return direct ? factored(std::move(direct)) : sparsifier();
}

SetupPtr Strategy::sparsifier() const {
  return factored(sparsifier_factor(team_, system_, options_, solves_));
}

SetupPtr Strategy::quick_diagonal() const {
  if (!system_.is_dominant) return nullptr;
  QuickDiagonal quick =
      detail::quick_diagonal(team_, system_.laplacian, system_.components, {}, passenger_);
  if (!quick.hierarchy.cycle) return nullptr;
  SetupPtr setup = iterative(std::move(quick.hierarchy), Method::diagonal);
  setup->scaled_condition = setup->error_factor = 1 / quick.least_eigenvalue;
  setup->condition = 2 * setup->scaled_condition;
  return setup;
}

// The diagonal hardly shows the error in a slow mode, so a hierarchy estimates that.
SetupPtr Strategy::slow_diagonal() const {
  SetupPtr setup = iterative(hierarchy(true, true), Method::diagonal);
  if (system_.is_dominant) {
    setup->error_estimator = multilevel_with(true);
    setup->scaled_condition = setup->error_estimator->scaled_condition;
    setup->condition = setup->error_estimator->condition * setup->scaled_condition;
  }
  return setup;
}

SetupPtr Strategy::multilevel_with(bool needs_doubles) const {
  return multilevel_of(hierarchy(false, needs_doubles));
}

SetupPtr Strategy::multilevel_of(Hierarchy made) const {
  double error_factor = made.has_stars ? kErrorFactorOfStars : 1;
  if (made.drift) error_factor = std::max(error_factor, kUsualErrorFactor) * *made.drift;
  const bool has_old_aggregates = made.drift.has_value();
  std::shared_ptr<const Aggregation> aggregation = std::move(made.aggregation);
  SetupPtr setup = iterative(std::move(made), Method::multilevel);
  setup->aggregation = std::move(aggregation);
  setup->has_old_aggregates = has_old_aggregates;
  setup->error_factor = error_factor;
  setup->is_measured = true;
  setup->condition = kConditionOfHierarchy * setup->assumed_error_factor() / 10;
  if (!may_exceed_matrix(*setup)) return setup;
  if (setup->has_floats) return multilevel_with(true);
  measure_least_eigenvalue(*setup);
  return setup;
}

Hierarchy Strategy::hierarchy(bool is_diagonal, bool needs_doubles) const {
  return Hierarchy::of(team_, system_.laplacian,
                       {is_diagonal, needs_doubles || !system_.is_dominant, shift_of(system_)});
}

SetupPtr Strategy::iterative(Hierarchy made, Method method) const {
  auto setup = std::make_unique<PreconditionerSetup>();
  setup->info.method = method;
  setup->info.kept_edges = system_.graph.edge_count();
  setup->info.levels = made.sizes;
  setup->scaled_condition = made.scaled_condition;
  setup->has_floats = made.has_floats;
  setup->inverse = std::move(made.cycle);
  if (setup->inverse->on_device() != nullptr) setup->info.backend = Backend::cuda;
  describe(*setup);
  return setup;
}

SetupPtr Strategy::factored(SetupPtr setup) const {
  describe(*setup);
  // A factor grounds a node of each singular component, so this vector needs no projection.
  const bool is_whole = setup->info.method == Method::direct;
  if (system_.is_dominant && (is_whole || system_.has_rounding()) && setup->info.factor_nonzeros) {
    setup->scaled_condition =
        largest_potential(*setup, [&](std::size_t row) { return system_.laplacian.diagonal(row); });
    // The inverse has no negative entry, and taking out a mean at most doubles an error.
    if (is_whole && !system_.has_unresolved_clusters)
      setup->error_per_backward_error = 2 * setup->scaled_condition;
  }
  if (may_exceed_matrix(*setup)) measure_least_eigenvalue(*setup);
  return setup;
}

void Strategy::describe(PreconditionerSetup& setup) const {
  PreconditionerInfo& info = setup.info;
  info.edges = system_.graph.edge_count();
  if (info.levels.empty()) info.levels.push_back({system_.laplacian.size(), info.edges});
}

double Strategy::largest_potential(const PreconditionerSetup& setup,
                                   FunctionRef<double(std::size_t)> current) const {
  Array<double> vector(system_.laplacian.size());
  team_.for_each(vector.size(), [&](std::size_t row) { vector[row] = current(row); });
  setup.inverse->apply(team_, vector.data());
  return largest_of(team_, vector.size(), [&](std::size_t row) { return vector[row]; });
}

// The preconditioner of a dominant matrix drops any negative excess. Applying it to that excess
// bounds how far this lowers the least eigenvalue of the preconditioned matrix.
bool Strategy::may_exceed_matrix(const PreconditionerSetup& setup) const {
  if (!system_.is_dominant) return false;
  const Laplacian& matrix = system_.laplacian;
  const auto shortfall = [&](std::size_t row) { return std::max(-matrix.excess[row], 0.0); };
  const double worst = system_.survey.most_shortfall;
  if (worst == 0 || worst * setup.scaled_condition < 1e-4) return false;
  return !(setup.assumed_error_factor() * largest_potential(setup, shortfall) < 0.5);
}

void Strategy::measure_least_eigenvalue(PreconditionerSetup& setup) const {
  const std::size_t most_iterations = setup.info.method == Method::sparsifier ? 2000 : 300;
  const Definiteness found = examine_definiteness(team_, system_, *setup.inverse, most_iterations);
  const double error_factor = found.is_definite() ? 1 / found.least : HUGE_VAL;
  setup.error_factor = std::max(setup.error_factor, error_factor);
  setup.condition *= error_factor;
}

}  // namespace detail

Choices<Method> choices(Method) { return {detail::kMethods.begin(), detail::kMethods.end()}; }

const char* to_string(Method method) { return name_of(method); }

}  // namespace lgrass
