#include "host/solve/methods/general_setup.hpp"

#include "host/solve/methods/adapters.hpp"
#include "host/solve/methods/definiteness.hpp"
#include "host/solve/methods/strategy.hpp"
#include "host/solve/system/requirements.hpp"
#include "host/words/messages.hpp"

namespace lgrass::detail {
namespace {

class GeneralSetup {
 public:
  GeneralSetup(const Team& team, System& system, const SolveOptions& options, std::size_t solves)
      : team_(team),
        given_(system),
        balanced_(balance(team, system)),
        system_(balanced_ ? balanced_->system : system),
        options_(options),
        strategy_(team, system_, options, solves) {}

  SetupPtr run(const PreconditionerSetup* earlier) {
    setup_ = strategy_.first_after(earlier);
    Definiteness found = examine_or_factor();
    if (!found.null.empty()) {
      system_.components.add_null_vectors(team_, std::move(found.null));
      deflate();
      found.has_further_null_vector |= examine(most_iterations(), 1).has_further_null_vector;
    }
    if (found.has_further_null_vector) {
      system_.has_unknown_null_vectors = given_.has_unknown_null_vectors = true;
      setup_ =
          setup_->info.method == Method::direct ? strategy_.required_factor() : strategy_.first();
      deflate();
      found.least = examine(most_iterations()).least;
    }
    setup_->error_factor = 1 / found.least;
    setup_->is_measured = false;
    setup_->scaled_condition = HUGE_VAL;
    if (setup_->info.method == Method::sparsifier) {
      setup_->condition *= setup_->error_factor;
    } else {
      setup_->condition = 2 * setup_->error_factor;
    }
    if (balanced_) undo_balancing();
    describe_null_space();
    return std::move(setup_);
  }

 private:
  std::size_t most_iterations() const {
    return std::max(options_.max_iterations, SolveOptions().max_iterations);
  }

  Definiteness examine(std::size_t iterations, std::size_t probe = 0) {
    Definiteness found = examine_definiteness(team_, system_, *setup_->inverse, iterations, probe);
    if (!found.negative_curvature.empty()) refuse_indefinite(found.negative_curvature);
    may_be_shifted_ |= found.may_be_shifted;
    return found;
  }

  // Elasticity and plates have slow modes that piecewise constant aggregates cannot represent.
  Definiteness examine_or_factor() {
    if (options_.method == Method::automatic && setup_->info.method == Method::multilevel) {
      if (Definiteness found = examine(kMostProbeIterations); found.least > 0) return found;
      if (auto direct = strategy_.factor_within_seconds()) setup_ = std::move(direct);
    }
    return examine(most_iterations());
  }

  void deflate() {
    if (!system_.components.has_found_null_vectors()) return;
    setup_->inverse = std::make_unique<Deflated>(system_, std::move(setup_->inverse));
  }

  void undo_balancing() {
    const auto is_new = [&](std::size_t row) {
      const std::size_t component = given_.components.of(row);
      return system_.components.is_singular(component) && !given_.components.is_singular(component);
    };
    Array<double> null(given_.size);
    team_.for_each(null.size(), [&](std::size_t row) {
      null[row] = is_new(row) ? balanced_->scale[row] * system_.components.null_entry(row) : 0;
    });
    if (std::any_of(null.begin(), null.end(), [](double entry) { return entry != 0; }))
      given_.components.add_null_vectors(team_, std::move(null));
    setup_->inverse = std::make_unique<Rescaled>(std::move(balanced_), std::move(setup_->inverse));
    setup_->is_rescaled = true;
  }

  void describe_null_space() {
    if (given_.components.has_found_null_vectors() || given_.has_unknown_null_vectors) {
      add_warning(
          given_.messages, Code::singular,
          "the matrix is singular but for rounding, so x is one solution of many: the least, where "
          "a component has only one null vector");
    }
    if (may_be_shifted_)
      given_.messages.push_back(
          doubt_about("an eigenvalue that was taken for 0 is so large that it could be meant"));
  }

  static constexpr std::size_t kMostProbeIterations = 200;

  const Team& team_;
  System& given_;
  std::unique_ptr<Balanced> balanced_;
  System& system_;
  const SolveOptions& options_;
  Strategy strategy_;
  SetupPtr setup_;
  bool may_be_shifted_ = false;
};

}  // namespace

SetupPtr set_up_general(const Team& team, System& system, const SolveOptions& options,
                        std::size_t solves, const PreconditionerSetup* earlier) {
  return GeneralSetup(team, system, options, solves).run(earlier);
}

}  // namespace lgrass::detail
