#include "host/eigen/corrector.hpp"

#include "host/linear/row_space.hpp"

namespace lgrass::detail {
namespace {

// No eigenvalue of a normalised Laplacian is above this.
constexpr double kTop = 2;

// A filter takes about 1 / sqrt(eigenvalue) products for what the hierarchy does in ten.
bool suits_filter(const Pencil& pencil, const Bounds& bounds) {
  return pencil.is_normalised && bounds.least > 2e-3 && bounds.greatest > 0.02 &&
         bounds.greatest < 0.9 * kTop;
}

// By how much the preconditioner may understate a residual's norm.
double understatement(const PreconditionerSetup& setup) {
  constexpr double kOfHierarchy = 4;
  constexpr double kOfStars = 16;
  if (setup.info.method != Method::multilevel) return setup.error_factor;
  return setup.error_factor > 1 ? kOfStars : kOfHierarchy;
}

Lanes diagonal_of(const Eigen::MatrixXd& square) {
  Lanes lanes;
  Eigen::Map<Eigen::VectorXd>(lanes.lane.data(), kMostLanes) = square.diagonal();
  return lanes;
}

}  // namespace

// Only the vectors of the normalised problem have the scale that floats need.
void Corrector::precondition(Lanes* block) const {
  const ApproximateInverse& inverse = *plan_.at(stage_).inverse;
  if (pencil_.is_normalised) return inverse.apply_roughly(pencil_.team, views_of(block));
  inverse.apply_block(pencil_.team, views_of(block));
}

void Corrector::smooth(Lanes* block) const {
  pencil_.team.for_each(pencil_.size(),
                        [&](std::size_t node) { block[node] = pencil_.mass[node] * block[node]; });
  precondition(block);
}

Misfits Corrector::judge(const Lanes* x, const Lanes& values, const Columns& locked,
                         const Bounds& bounds, Lanes* directions, Lanes* work) {
  pencil_.residual(x, values, work);
  // What the locked vectors lack would otherwise stay in every later residual.
  if (!locked.empty()) {
    pencil_.combine(locked, pencil_.gram(locked, work), {directions});
    pencil_.team.for_each(pencil_.size(), [&](std::size_t node) {
      work[node] -= pencil_.mass[node] * directions[node];
    });
  }
  Misfits misfits{};
  is_filtering_ = suits_filter(pencil_, bounds);
  if (is_filtering_) {
    misfits.squares =
        1 / bounds.beyond * diagonal_of(pencil_.gram({work}, work, pencil_.inverse_mass));
  } else {
    pencil_.team.copy(work, pencil_.size(), directions);
    precondition(directions);
    misfits.squares =
        understatement(plan_.at(stage_)) * diagonal_of(pencil_.gram({work}, directions));
  }
  misfits.floors.lane.fill(1);
  if (!pencil_.is_normalised) {
    misfits.floors = sum_of(pencil_.team, pencil_.size(), [&](std::size_t node) {
      return pencil_.laplacian.volumes[node] * x[node] * x[node];
    });
  }
  misfits.floors = kLeastResolvedEigenvalue * misfits.floors;
  for (std::size_t k = 0; k < kMostLanes; ++k)
    misfits.squares[k] = std::abs(misfits.squares[k]) / (values[k] + misfits.floors[k]);
  return misfits;
}

// The polynomial stays within 1 from the greatest Ritz value up, and grows fast below it.
void Corrector::finish(const Lanes* x, const Bounds& bounds, Tall& directions, Tall& work) {
  ++(is_filtering_ ? filtered_ : preconditioned_);
  if (!is_filtering_) return;
  // Logarithms. Any more would drown the other directions in the least one, or in the null vectors.
  constexpr double kMostGrowth = 5;
  constexpr double kMostGrowthOfNull = 22;
  constexpr double kMostDegree = 24;
  const double centre = (kTop + bounds.greatest) / 2;
  const double radius = (kTop - bounds.greatest) / 2;
  const auto growth_at = [&](double value) {
    return std::acosh(std::max((centre - value) / radius, 1.0));
  };
  const auto degree = static_cast<int>(std::min(
      {kMostDegree, kMostGrowth / growth_at(bounds.least), kMostGrowthOfNull / growth_at(0)}));
  pencil_.team.copy(x, pencil_.size(), work.data());
  pencil_.team.fill(directions.data(), pencil_.size(), Lanes{});
  pencil_.recur(work.data(), 1 / radius, -centre / radius, directions.data());
  for (int step = 1; step < degree; ++step) {
    pencil_.recur(directions.data(), 2 / radius, -2 * centre / radius, work.data());
    std::swap(directions, work);
  }
}

const char* Corrector::method() const {
  return filtered_ > preconditioned_ ? "filter" : to_string(plan_.at(stage_).info.method);
}

}  // namespace lgrass::detail
