#include "host/multilevel/hierarchy.hpp"

#include <variant>

#include "host/linear/breadth_first.hpp"
#include "host/multilevel/cycle_plan.hpp"
#include "host/multilevel/kernels/target.hpp"
#include "host/multilevel/levels/invariants.hpp"
#include "host/multilevel/levels/new_values.hpp"
#include "host/multilevel/offloaded_cycle.hpp"
#include "host/runtime/system/lazy.hpp"

namespace lgrass::detail {

template <class Weight>
using SharedLevels = std::shared_ptr<const Levels<Weight>>;

struct Aggregation {
  /// With the values that they were chosen for.
  std::variant<SharedLevels<float>, SharedLevels<double>> levels;
  std::vector<LevelSize> sizes;
  bool has_stars;
  /// Null if the levels are on the host alone.
  std::shared_ptr<const DevicePattern> on_device = {};
  /// Made by the first update.
  Lazy<GalerkinMap> map = {};
};

namespace {

// Rounding a vector to floats adds a relative energy of about 2^-48 times the scaled condition.
constexpr double kMostConditionForFloats = 1e10;
constexpr double kWidestDiagonalsForFloats = 1e20;

// Beyond this, the iterations and the caution in the error's estimate cost more than a set-up.
constexpr double kMostDrift = 256;

// The root of a power of two that centres the diagonals in a float's range, if they fit.
std::optional<double> scale_for_floats(const Team& team, const LevelView& graph) {
  const double largest =
      largest_of(team, graph.size, [&](std::size_t node) { return graph.diagonal(node); });
  const double width = largest_of(team, graph.size, [&](std::size_t node) {
    return graph.diagonal(node) > 0 ? largest / graph.diagonal(node) : 0;
  });
  if (!(width < kWidestDiagonalsForFloats && largest > 1e-200)) return std::nullopt;
  return std::ldexp(1.0, -std::ilogb(largest / std::sqrt(width)) / 2);
}

template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_on_host([[maybe_unused]] const Team& team,
                                                  SharedLevels<Weight> all) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (team.simd() == Simd::avx2) return avx2::cycle_over(std::move(all));
#endif
  return portable::cycle_over(std::move(all));
}

template <class Weight>
DenseCorrection dense_correction(const Team& team, const Levels<Weight>& all, std::size_t depth) {
#ifdef LGRASS_HAS_AVX2_CODE
  if (team.simd() == Simd::avx2) return avx2::tabulate_correction(team, all, depth);
#endif
  return portable::tabulate_correction(team, all, depth);
}

// Under `auto`, it stays on the host if it cannot be uploaded.
template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_for(const Team& team, const SharedLevels<Weight>& all,
                                              bool is_for_device,
                                              const std::shared_ptr<const DevicePattern>& pattern) {
  Offload* const offload = is_for_device ? team.offload() : nullptr;
  return or_on_host(offload, [&]() -> std::unique_ptr<ApproximateInverse> {
    if (offload == nullptr || offload->has_failed()) return cycle_on_host(team, all);
    return std::make_unique<OffloadedCycle>(
        offload->shared_from_this(), upload_hierarchy(offload->session(), team, *all, pattern),
        cycle_on_host(team, all));
  });
}

template <class Weight>
Hierarchy revalued(const Team& team, const Laplacian& matrix, const Levels<Weight>& reference,
                   const Aggregation& aggregation) {
  Hierarchy hierarchy;
  hierarchy.has_floats = std::is_same_v<Weight, float>;
  const std::optional<double> sqrt_scale =
      hierarchy.has_floats ? scale_for_floats(team, LevelGraph(matrix)) : 1.0;
  // The map counts entries in 32 bits.
  if (!sqrt_scale || std::max(reference.levels[0].lower.weight.size(),
                              reference.levels[0].upper.weight.size()) > INT32_MAX)
    return {};
  const GalerkinMap& map = aggregation.map.get([&] { return GalerkinMap(team, reference); });
  RevaluedLevels<Weight> made = with_new_values(team, reference, map, matrix, *sqrt_scale);
  if (!(made.drift <= kMostDrift) ||
      (hierarchy.has_floats && !(made.scaled_condition < kMostConditionForFloats)))
    return {};
  if (reference.dense && made.scaled_condition < DenseCorrection::kMostCondition)
    made.levels.dense = dense_correction(team, made.levels, reference.dense->depth);
  hierarchy.cycle = cycle_for(team, std::make_shared<const Levels<Weight>>(std::move(made.levels)),
                              aggregation.on_device != nullptr, aggregation.on_device);
  hierarchy.scaled_condition = made.scaled_condition;
  hierarchy.drift = made.drift;
  return hierarchy;
}

// Coarsens all levels first, and then stores each in the form that the cycle reads.
class Builder {
 public:
  Builder(const Team& team, LevelGraph first, const HierarchyOptions& options)
      : team_(team),
        options_(options),
        layout_(share_of_host_time(team, first.size, first.arcs / 2) < 1 ? Layout::device
                                                                         : Layout::host),
        steps_(1) {
    steps_[0].graph = std::move(first);
  }

  void add_levels(const Laplacian& matrix) {
    LevelGraph& first = steps_[0].graph;
    if (is_scattered(first) && tree_likeness(matrix) < kLeastLikenessOfExpanders) {
      given_node_ = BreadthFirst(matrix).order;
      first = renumbered(team_, std::move(first), given_node_);
    }
    while (steps_.size() == 1 || steps_.back().graph.size > CoarsestSolver::kMostNodes) {
      Coarsening next = coarsen(team_, steps_.back().graph);
      if (next.graph.size == 0 || 10 * next.graph.size > 9 * steps_.back().graph.size) break;
      steps_.push_back(std::move(next));
    }
  }

  Hierarchy finish() {
    Hierarchy hierarchy;
    std::vector<LevelCost> costs;
    for (const Coarsening& step : steps_) {
      costs.push_back({step.graph.size, step.graph.cost()});
      hierarchy.sizes.push_back({step.graph.size, step.graph.arcs / 2});
      hierarchy.has_stars |= step.has_stars;
    }
    const std::optional<double> sqrt_scale = scale_for_floats(team_, steps_[0].graph);
    hierarchy.scaled_condition = measure_scaled_condition();
    hierarchy.has_floats = !options_.needs_doubles && sqrt_scale &&
                           hierarchy.scaled_condition < kMostConditionForFloats;
    const CyclePlan plan(costs, layout_, hierarchy.scaled_condition);
    Aggregation chosen{{}, hierarchy.sizes, hierarchy.has_stars};
    if (hierarchy.has_floats) {
      chosen.levels = store_levels<float>(plan, *sqrt_scale);
    } else {
      chosen.levels = store_levels<double>(plan, 1);
    }
    hierarchy.cycle = std::visit(
        [&](const auto& all) { return cycle_for(team_, all, layout_ == Layout::device, nullptr); },
        chosen.levels);
    if (const DeviceHierarchy* const copy = hierarchy.cycle->on_device())
      chosen.on_device = copy->pattern();
    hierarchy.aggregation = std::make_shared<const Aggregation>(std::move(chosen));
    return hierarchy;
  }

 private:
  bool has_coarsest_solver() const {
    return steps_.size() > 1 && steps_.back().graph.size <= CoarsestSolver::kMostNodes;
  }

  // A mass here is a sum of the finest level's diagonals.
  double measure_scaled_condition() const {
    double scaled_condition = 1;
    Array<double> masses;
    for (std::size_t depth = 1; depth < steps_.size(); ++depth) {
      const Coarsening& step = steps_[depth];
      Array<double> summed(step.graph.size);
      scaled_condition =
          std::max(scaled_condition, largest_of(team_, summed.size(), [&](std::size_t node) {
                     const Aggregate& aggregate = step.aggregates[node];
                     double mass = depth == 1 ? aggregate.mass : masses[aggregate.first];
                     for (NodeId member = aggregate.first; depth > 1 && member != aggregate.last;)
                       mass += masses[member = step.next_member[member]];
                     summed[node] = mass;
                     return step.graph.diagonal(node) > 0 ? mass / step.graph.diagonal(node) : 0;
                   }));
      masses = std::move(summed);
    }
    if (!has_coarsest_solver()) return scaled_condition;
    const RowOrder order(team_, steps_.back().graph, false);
    std::vector<double> by_row(order.rows());
    for (std::size_t node = 0; node < masses.size(); ++node)
      by_row[order.row_of[node]] = masses[node];
    CoarsestSolver({steps_.back().graph, order, 1}).solve<1>(by_row.data(), 1, by_row.data());
    return std::max(scaled_condition,
                    largest_of(team_, by_row.size(), [&](std::size_t row) { return by_row[row]; }));
  }

  // From the coarsest level up, so that the finest is stored when the others' graphs are freed.
  template <class Weight>
  SharedLevels<Weight> store_levels(const CyclePlan& plan, double sqrt_scale) {
    const double scale = sqrt_scale * sqrt_scale;
    Levels<Weight> all;
    all.sqrt_scale = sqrt_scale;
    all.is_smoothed = !options_.is_diagonal;
    std::optional<RowOrder> coarser;
    for (std::size_t depth = steps_.size(); depth-- > 0;) {
      const LevelGraph& graph = steps_[depth].graph;
      const bool is_coarsest = !coarser && has_coarsest_solver();
      RowOrder order(team_, graph, all.is_smoothed && !is_coarsest, layout_);
      if (kChecksLevels) {
        check_pattern(graph);
        check_counts(graph, order);
      }
      if (is_coarsest) all.coarsest.emplace(CoarsestSolver::DenseLevel(graph, order, scale));
      Level<Weight> level(team_, graph, order, scale, all.is_smoothed && !is_coarsest);
      steps_[depth].graph = {};
      level.is_visited_twice = plan.is_visited_twice[depth];
      if (coarser) {
        all.levels.back().set_transfer_from(team_, level, order, *coarser, steps_.back());
        steps_.pop_back();
      }
      all.levels.push_back(std::move(level));
      coarser = std::move(order);
    }
    std::reverse(all.levels.begin(), all.levels.end());
    all.node_at = std::move(coarser->node_at);
    team_.for_each(given_node_.empty() ? 0 : all.node_at.size(), [&](std::size_t row) {
      if (all.node_at[row] != kNoNode) all.node_at[row] = given_node_[all.node_at[row]];
    });
    if (plan.dense_depth) all.dense = dense_correction(team_, all, *plan.dense_depth);
    return std::make_shared<const Levels<Weight>>(std::move(all));
  }

  const Team& team_;
  HierarchyOptions options_;
  Layout layout_;
  /// One for each level. The finest has only a graph.
  std::vector<Coarsening> steps_;
  /// The matrix's row for each node of the finest level, if that was renumbered.
  Array<NodeId> given_node_;
};

}  // namespace

Hierarchy Hierarchy::of(const Team& team, const Laplacian& matrix,
                        const HierarchyOptions& options) {
  LevelGraph first(matrix);
  first.shift = options.shift;
  if (options.shift == 0) first.least_excess = 0;
  Builder builder(team, std::move(first), options);
  if (!options.is_diagonal) builder.add_levels(matrix);
  return builder.finish();
}

Hierarchy Hierarchy::with_new_values(const Team& team, const Laplacian& matrix,
                                     const std::shared_ptr<const Aggregation>& aggregation) {
  Hierarchy hierarchy = std::visit(
      [&](const auto& reference) { return revalued(team, matrix, *reference, *aggregation); },
      aggregation->levels);
  hierarchy.sizes = aggregation->sizes;
  hierarchy.has_stars = aggregation->has_stars;
  hierarchy.aggregation = aggregation;
  return hierarchy;
}

}  // namespace lgrass::detail
