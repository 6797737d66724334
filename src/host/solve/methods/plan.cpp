#include "host/solve/methods/plan.hpp"

#include "host/runtime/hooks.hpp"
#include "host/solve/methods/general_setup.hpp"
#include "host/solve/methods/strategy.hpp"

namespace lgrass::detail {

std::vector<Fallback> fallbacks_after(Method first, bool has_floats, Method asked) {
  std::vector<Fallback> list;
  if (first == Method::direct || first == Method::sparsifier) return list;
  if (has_floats && asked == Method::diagonal) list.push_back(Fallback::diagonal_in_doubles);
  if (has_floats || first == Method::diagonal) list.push_back(Fallback::hierarchy_in_doubles);
  if (asked == Method::automatic) list.push_back(Fallback::factor);
  return list;
}

Plan::Plan(const Team& team, System& system, const SolveOptions& options,
           std::size_t expected_solves, const SetupHints& hints)
    : team_(team),
      system_(system),
      options_(options),
      solves_(std::max<std::size_t>(expected_solves, 1)) {
  const ProgressPart unreported(0, 0);
  if (!system.is_dominant) {
    first_ = set_up_general(team, system, options, solves_, hints.earlier);
    return;
  }
  first_ = Strategy(team, system, options, solves_, hints.passenger).first_after(hints.earlier);
  fallbacks_ = fallbacks_after(first_->info.method, first_->has_floats, options.method);
  if (first_->has_old_aggregates) fallbacks_.insert(fallbacks_.begin(), Fallback::new_aggregates);
  made_ = decltype(made_)(fallbacks_.size());
}

std::size_t Plan::most_iterations_at(std::size_t index) const {
  constexpr std::size_t kIterationsToNewAggregates = 50;
  // The diagonal is expected to be slow, so it has no limit where the caller asked for it.
  if (index + 1 == size() || at(index).error_estimator) return SIZE_MAX;
  return at(index).has_old_aggregates ? kIterationsToNewAggregates : iterations_to_fallback;
}

const PreconditionerSetup* Plan::made_at(std::size_t index) const {
  const SetupPtr* const made = index == 0 ? &first_ : made_[index - 1].if_made();
  return made != nullptr ? made->get() : nullptr;
}

const PreconditionerSetup& Plan::at(std::size_t index) const {
  if (index == 0) return *first_;
  return *made_[index - 1].get([&]() -> SetupPtr {
    const ProgressPart unreported(0, 0);
    const Strategy strategy(team_, system_, options_, solves_);
    switch (fallbacks_[index - 1]) {
      case Fallback::new_aggregates: return strategy.multilevel_with(!first_->has_floats);
      case Fallback::diagonal_in_doubles: return strategy.slow_diagonal();
      case Fallback::hierarchy_in_doubles: return strategy.multilevel_with(true);
      case Fallback::factor: break;
    }
    return strategy.affordable_factor();
  });
}

}  // namespace lgrass::detail
