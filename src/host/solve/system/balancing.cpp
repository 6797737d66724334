#include "host/solve/system/balancing.hpp"

#include "host/linear/pcg.hpp"
#include "host/multilevel/hierarchy.hpp"

namespace lgrass::detail {
namespace {

class Balancer {
 public:
  Balancer(const Team& team, const System& system)
      : team_(team), system_(system), matrix_(system.laplacian), scale_(matrix_.size()) {}

  std::unique_ptr<Balanced> run() {
    const bool has_positive_entries = std::any_of(matrix_.weights.begin(), matrix_.weights.end(),
                                                  [](double weight) { return weight < 0; });
    set_scale(true);
    const double roughness_of_unit_diagonal = roughness();
    set_scale(false);
    if (has_rows_of_unlike_scale() || roughness() > 2 * roughness_of_unit_diagonal) {
      set_scale(true);
    } else if (has_positive_entries) {
      return nullptr;
    }
    smooth_scale();
    const double largest =
        largest_of(team_, scale_.size(), [&](std::size_t i) { return scale_[i]; });
    team_.for_each(scale_.size(), [&](std::size_t row) { scale_[row] /= largest; });
    if (is_unscaled()) return nullptr;
    System scaled(team_, system_, scaled_graph(), scaled_matrix(0));
    return std::make_unique<Balanced>(Balanced{std::move(scale_), std::move(scaled)});
  }

 private:
  // The constants are already null on a singular component, so its scale stays constant.
  bool is_singular(std::size_t row) const {
    return system_.components.is_singular(system_.components.of(row));
  }

  bool is_unscaled() const {
    return std::all_of(scale_.begin(), scale_.end(), [](double scale) { return scale == 1; });
  }

  void set_scale(bool for_unit_diagonal) {
    team_.for_each(scale_.size(), [&](std::size_t row) {
      scale_[row] =
          for_unit_diagonal && !is_singular(row) ? 1 / std::sqrt(system_.given_diagonal(row)) : 1;
    });
  }

  // The row of A s, in full precision, since the terms nearly cancel.
  double row_times_scale(std::size_t row) const {
    if (is_singular(row)) return 0;
    DoubleDouble sum;
    sum.add_product(system_.given_diagonal(row), scale_[row]);
    for (std::size_t arc = matrix_.offsets[row]; arc < matrix_.offsets[row + 1]; ++arc)
      sum.add_product(-matrix_.weights[arc], scale_[matrix_.neighbours[arc]]);
    return sum.value();
  }

  // How far the scale is from a slow mode. No one row counts for more than 1.
  double roughness() const {
    return sum_of(team_, scale_.size(), [&](std::size_t row) {
      const double sum = std::abs(row_times_scale(row));
      return sum == 0 ? 0 : std::min(sum / (system_.given_diagonal(row) * scale_[row]), 1.0);
    });
  }

  // With equal diagonals, no entry of a definite matrix is larger than they are.
  bool has_rows_of_unlike_scale() const {
    constexpr double kMostEntryOverDiagonal = 4;
    const GraphData& graph = system_.graph.data();
    return largest_of(team_, graph.edges(), [&](std::size_t edge) {
             return graph.weights[edge] / graph.matrix->smaller_diagonal(graph.ends[edge]);
           }) > kMostEntryOverDiagonal;
  }

  // For B = S A S with the diagonal D, solves (B + mu D) m = mu D 1, which smooths the constants
  // into a slow mode m. The scale takes that on if it is positive.
  void smooth_scale() {
    constexpr double kShift = 3e-3;  // A smaller mu gives a slower mode, for more iterations.
    constexpr double kEnergy = 1e-10;
    constexpr std::size_t kMostIterations = 300;
    constexpr double kWidestMode = 1e6;
    HierarchyOptions options;
    options.is_diagonal = options.needs_doubles = true;
    options.shift = kDoubleRoundoff;
    const Laplacian shifted = scaled_matrix(kShift);
    const Hierarchy jacobi = Hierarchy::of(team_, shifted, options);
    // CG finds 1 - m, whose right-hand side is B 1.
    Array<double> rest(scale_.size());
    team_.for_each(rest.size(),
                   [&](std::size_t row) { rest[row] = scale_[row] * row_times_scale(row); });
    std::array rhs{VectorView{rest.data()}};
    rhs[0].scale = energy_scale(team_, shifted, rhs[0]);
    const std::unique_ptr<KrylovSpace> space = jacobi.cycle->space(team_, 1);
    ConjugateGradients pcg(*space, rhs);
    while (pcg.step({HUGE_VAL, kMostIterations, kEnergy})) {
    }
    space->finish(rhs);
    const double largest =
        largest_of(team_, rest.size(), [&](std::size_t i) { return 1 - rest[i]; });
    const double width = largest_of(team_, rest.size(), [&](std::size_t row) {
      return rest[row] < 1 ? largest / (1 - rest[row]) : HUGE_VAL;
    });
    if (pcg[0].is_broken || width > kWidestMode) return;
    team_.for_each(rest.size(), [&](std::size_t row) { scale_[row] *= 1 - rest[row]; });
  }

  // Both arcs of an edge get the same bits.
  double scaled_weight(double weight, std::size_t u, std::size_t v) const {
    return weight * scale_[std::min(u, v)] * scale_[std::max(u, v)];
  }

  Graph scaled_graph() const {
    GraphData graph = copy_of_edges(system_.graph.data());
    team_.for_each(graph.edges(), [&](std::size_t edge) {
      const auto [u, v] = graph.ends[edge];
      graph.weights[edge] =
          std::max(scaled_weight(graph.weights[edge], u, v), std::numeric_limits<double>::min());
    });
    return finish_graph(team_, std::move(graph));
  }

  // With that share of its diagonal added.
  Laplacian scaled_matrix(double shift) const {
    Array<double> weights(matrix_.weights.size());
    Array<double> excess(scale_.size());
    team_.for_each(scale_.size(), [&](std::size_t row) {
      for (std::size_t arc = matrix_.offsets[row]; arc < matrix_.offsets[row + 1]; ++arc)
        weights[arc] = scaled_weight(matrix_.weights[arc], row, matrix_.neighbours[arc]);
      excess[row] =
          scale_[row] * (row_times_scale(row) + shift * system_.given_diagonal(row) * scale_[row]);
    });
    Laplacian scaled(team_, system_.graph, std::move(weights), std::move(excess));
    scaled.sum_volumes(team_);
    return scaled;
  }

  const Team& team_;
  const System& system_;
  const Laplacian& matrix_;
  Array<double> scale_;
};

}  // namespace

std::unique_ptr<Balanced> balance(const Team& team, const System& system) {
  return Balancer(team, system).run();
}

}  // namespace lgrass::detail
