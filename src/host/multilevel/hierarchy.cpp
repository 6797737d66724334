#include "host/multilevel/hierarchy.hpp"

#include "host/linear/breadth_first.hpp"
#include "host/multilevel/kernels/kernels.hpp"
#include "host/multilevel/levels/invariants.hpp"

namespace lgrass::detail {
namespace {

// Rounding a vector to floats adds an energy of about the softness times 2^-48 of its own.
constexpr double kMostSoftnessForFloats = 1e10;
constexpr double kWidestDiagonalsForFloats = 1e20;

// The graphs of all levels, before any is laid out.
class Builder {
 public:
  Builder(const Team& team, LevelGraph first, const HierarchyOptions& options)
      : team_(team), options_(options), steps_(1) {
    steps_[0].graph = std::move(first);
  }

  void add_levels(const Laplacian& matrix) {
    LevelGraph& first = steps_[0].graph;
    if (is_scattered(first) && tree_likeness(matrix) < kLeastLikenessOfExpanders) {
      given_node_ = BreadthFirst(matrix).order;
      first = renumbered(team_, std::move(first), given_node_);
    }
    while (steps_.size() == 1 || steps_.back().graph.size > Bottom::kMostNodes) {
      Coarsening next = coarsen(team_, steps_.back().graph);
      if (next.graph.size == 0 || 10 * next.graph.size > 9 * steps_.back().graph.size) break;
      steps_.push_back(std::move(next));
    }
  }

  Hierarchy finish() {
    Hierarchy hierarchy;
    for (const Coarsening& step : steps_) {
      hierarchy.sizes.push_back({step.graph.size, step.graph.arcs / 2});
      hierarchy.has_stars |= step.has_stars;
    }
    const LevelGraph& first = steps_[0].graph;
    const double largest =
        largest_of(team_, first.size, [&](std::size_t node) { return first.diagonal(node); });
    const double width = largest_of(team_, first.size, [&](std::size_t node) {
      return first.diagonal(node) > 0 ? largest / first.diagonal(node) : 0;
    });
    hierarchy.softness = measure_softness();
    hierarchy.has_floats = !options_.needs_doubles && hierarchy.softness < kMostSoftnessForFloats &&
                           width < kWidestDiagonalsForFloats && largest > 1e-200;
    hierarchy.cycle =
        hierarchy.has_floats
            ? lay_out<float>(std::ldexp(1.0, -std::ilogb(largest / std::sqrt(width)) / 2))
            : lay_out<double>(1);
    return hierarchy;
  }

 private:
  bool has_bottom() const {
    return steps_.size() > 1 && steps_.back().graph.size <= Bottom::kMostNodes;
  }

  // Masses here are sums of the first level's diagonals.
  double measure_softness() const {
    double softness = 1;
    Array<double> masses;
    for (std::size_t depth = 1; depth < steps_.size(); ++depth) {
      const Coarsening& step = steps_[depth];
      Array<double> summed(step.graph.size);
      softness =
          std::max(softness, largest_of(team_, summed.size(), [&](std::size_t node) {
                     const Group& group = step.groups[node];
                     double mass = depth == 1 ? group.mass : masses[group.first];
                     for (NodeId member = group.first; depth > 1 && member != group.last;)
                       mass += masses[member = step.next_member[member]];
                     summed[node] = mass;
                     return step.graph.diagonal(node) > 0 ? mass / step.graph.diagonal(node) : 0;
                   }));
      masses = std::move(summed);
    }
    if (!has_bottom()) return softness;
    const RowOrder order(team_, steps_.back().graph, false);
    std::vector<double> by_row(order.rows());
    for (std::size_t node = 0; node < masses.size(); ++node)
      by_row[order.row_of[node]] = masses[node];
    Bottom(steps_.back().graph, order, 1).solve<1>(by_row.data(), 1, by_row.data());
    return std::max(softness,
                    largest_of(team_, by_row.size(), [&](std::size_t row) { return by_row[row]; }));
  }

  // A level is visited twice only while the cost of the whole cycle stays linear.
  std::vector<bool> plan_visits() const {
    std::vector<bool> twice(steps_.size());
    auto allowed = static_cast<double>(steps_[0].graph.cost());
    for (std::size_t depth = 1; depth < steps_.size(); ++depth) {
      allowed *= 0.8;
      twice[depth] = 2 * static_cast<double>(steps_[depth].graph.cost()) < allowed;
      if (twice[depth]) allowed /= 2;
    }
    return twice;
  }

  // From the last level up, so that the first is laid out when the others' graphs are gone.
  template <class Weight>
  std::unique_ptr<Approximation> lay_out(double root_of_scale) {
    const double scale = root_of_scale * root_of_scale;
    const std::vector<bool> twice = plan_visits();
    Levels<Weight> all;
    all.root_of_scale = root_of_scale;
    all.is_smoothed = !options_.is_diagonal;
    std::optional<RowOrder> coarser;
    for (std::size_t depth = steps_.size(); depth-- > 0;) {
      const LevelGraph& graph = steps_[depth].graph;
      const bool is_bottom = !coarser && has_bottom();
      RowOrder order(team_, graph, all.is_smoothed && !is_bottom);
      if (kChecksLevels) {
        check_pattern(graph);
        check_counts(graph, order);
      }
      if (is_bottom) all.bottom.emplace(graph, order, scale);
      Level<Weight> level(team_, graph, order, scale, all.is_smoothed && !is_bottom);
      steps_[depth].graph = {};
      level.is_visited_twice = twice[depth];
      if (coarser) {
        all.levels.back().hang_under(team_, level, order, *coarser, steps_.back());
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
#ifdef LGRASS_HAS_AVX2_CODE
    if (options_.simd == Simd::avx2) return avx2::cycle_over(std::move(all));
#endif
    return portable::cycle_over(std::move(all));
  }

  const Team& team_;
  HierarchyOptions options_;
  /// The first has only a graph.
  std::vector<Coarsening> steps_;
  /// By node of the first level, if that was renumbered.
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

}  // namespace lgrass::detail
