#include "host/solve/refinement.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/runtime/watch.hpp"

namespace lgrass::detail {
namespace {

using End = Refined::End;

// Enough for a correction to show an error that the preconditioner understates.
constexpr double kConfirmingEnergy = 1e-12;
constexpr int kMostPasses = 60;

// One side under one approach.
class Course {
 public:
  Course(const PreparedSystem& prepared, const Approach& approach, Refined& result)
      : system_(prepared.system),
        team_(prepared.team),
        approach_(approach),
        result_(result),
        x_(result.x),
        goal_(error_goal(prepared.options.tolerance)),
        most_iterations_(prepared.options.max_iterations),
        last_iteration_(result.iterations +
                        std::min(approach.patience, most_iterations_ - result.iterations)),
        r_(result.b.high.size()) {
    result.approach = &approach;
    result.b_norm = norm_of(team_, result.b.high);
    wanted_ = prepared.options.tolerance * result.b_norm;
    if (!x_.high.empty()) weigh_guess();
  }

  Refined& result() const { return result_; }

  /// The residual, which the pass will overwrite with the correction.
  SideView begin_pass() {
    if (x_.high.empty()) {
      team_.copy(result_.b.high.data(), r_.size(), r_.data());
      result_.residual = result_.b_norm;
    } else {
      find_residual(team_, system_, result_.b, x_, result_.matrix, r_);
      result_.residual = norm_of(team_, r_);
      drop_noise();
    }
    system_.components.project(team_, r_.data());
    reached_ = norm_of(team_, r_);
    lanczos_ = {};
    SideView side{r_.data()};
    side.scale = scale_ = energy_scale(team_, system_.laplacian, side);
    return side;
  }

  /// Judges x by the image of its residual. True if it is to be corrected.
  bool goes_on(double largest_image) {
    if (approach_.is_judged_by_next && largest_image > 0) consult_next(scale_ * largest_image);
    const double image = largest_image == 0 ? 0 : understatement() * scale_ * largest_image;
    const double error = std::max(image, reached_ > 0 ? unconfirmed_ : 0);
    result_.error = error == 0 ? 0 : error / size_;
    if (reached_ <= wanted_ && result_.error <= goal_) return ends(End::solved);
    if (result_.iterations == most_iterations_) return ends(End::out_of_iterations);
    if (result_.iterations == last_iteration_) return ends(End::stalled);
    const bool gained = (passes_ == 1 && approach_.needs_confirmation) ||
                        reached_ < least_residual_ / 2 || error < least_error_ / 2;
    least_residual_ = std::min(least_residual_, reached_);
    // Of x = 0 the error is x itself, whatever the estimate.
    if (size_ > 0) least_error_ = std::min(least_error_, error);
    const bool was_rounded = x_.low.empty() && !x_.high.empty();
    if (!((gained || was_rounded) && std::isfinite(largest_image) && ++passes_ < kMostPasses))
      return ends(is_at_floor() ? End::at_floor : End::stalled);
    if (was_rounded && (!gained || passes_ > 2 || approach_.needs_confirmation)) {
      x_.low = Array<double>(r_.size());
      team_.fill(x_.low.data(), r_.size(), 0.0);
    }
    return true;
  }

  double estimated_residual(const ConjugateGradients& pcg, std::size_t lane) const {
    return pcg.residual(lane) * reached_ / result_.b_norm;
  }

  /// Residuals fall by about one factor an iteration.
  double share_done(double residual) const {
    return std::log(residual) / std::log(wanted_ / result_.b_norm);
  }

  /// After PCG has advanced. True if the lane should rest.
  bool has_advanced_enough(const ConjugateGradients& pcg, std::size_t lane) {
    if (pcg.is_broken(lane)) return true;
    lanczos_.add(pcg.alpha()[lane], pcg.beta()[lane]);
    if (++result_.iterations == last_iteration_) return true;
    // The image is a step behind, and falls about as the residual does.
    const double fall =
        std::min(pcg.residual(lane) / std::exchange(last_residual_, pcg.residual(lane)), 1.0);
    if (pcg.energy(lane) * fall * fall <= approach_.approximation->reach() && fall > 0.01)
      return true;
    const bool is_first = x_.high.empty();
    return pcg.residual(lane) * reached_ <= 0.9 * wanted_ &&
           (is_first || (passes_ <= 2 && is_small(pcg, lane, fall * pcg.largest_z(lane), 0.7)));
  }

  /// After PCG has preconditioned.
  bool is_enough(const ConjugateGradients& pcg, std::size_t lane) {
    const double reach = approach_.approximation->reach();
    if (pcg.energy(lane) <= reach) return true;
    // Rounding may end the progress early, and the true residual then mends that.
    idle_steps_ = pcg.energy(lane) < least_energy_ ? 0 : idle_steps_ + 1;
    least_energy_ = std::min(least_energy_, pcg.energy(lane));
    if (least_energy_ <= 1e6 * reach && idle_steps_ > 4 + pcg.steps() / 4) return true;
    return pcg.residual(lane) * reached_ <= (passes_ <= 2 ? 0.9 : 0.3) * wanted_ &&
           is_small(pcg, lane, pcg.largest_z(lane), passes_ <= 2 ? 0.7 : 0.1);
  }

  void end_pass() {
    last_residual_ = least_energy_ = 1;
    if (approach_.is_measured) least_ = std::min(least_, lanczos_.extremes().least);
    system_.components.project(team_, r_.data());
    // The rounding of a guess can outweigh a slow mode, so its first correction vouches for
    // nothing.
    if (approach_.needs_confirmation && !std::exchange(is_guess_, false))
      unconfirmed_ = largest_entry(team_, r_);
    if (x_.high.empty()) {
      x_.high = std::exchange(r_, Array<double>(r_.size()));
    } else if (x_.low.empty()) {
      team_.for_each(r_.size(), [&](std::size_t i) { x_.high[i] += r_[i]; });
    } else {
      team_.for_each(r_.size(), [&](std::size_t i) {
        Wide sum{x_.high[i], x_.low[i]};
        (sum += r_[i]).normalise();
        x_.high[i] = sum.high;
        x_.low[i] = sum.low;
      });
    }
    size_ = largest_entry(team_, x_.high);
  }

  bool needs_another_approach() const {
    if (approach_.is_judged_by_next && approach_.needs_confirmation)
      return result_.end != End::out_of_iterations;
    return result_.end == End::stalled ||
           (result_.end == End::at_floor && !(result_.error <= goal_));
  }

 private:
  bool ends(End end) {
    result_.end = end;
    return false;
  }

  double understatement() const {
    return std::isinf(least_) ? approach_.assumed_understatement()
                              : std::max(1 / std::abs(least_), approach_.understatement);
  }

  void consult_next(double own_image) {
    Array<double> image(r_.size());
    team_.copy(r_.data(), r_.size(), image.data());
    approach_.next().approximation->apply(team_, image.data());
    system_.components.project(team_, image.data());
    least_ = own_image / (approach_.next().assumed_understatement() * largest_entry(team_, image));
  }

  bool is_small(const ConjugateGradients& pcg, std::size_t lane, double image, double share) const {
    return (!approach_.needs_confirmation || pcg.energy(lane) <= kConfirmingEnergy) &&
           understatement() * image <=
               share * goal_ * std::max(size_ / scale_, pcg.largest_x(lane));
  }

  // The error of x has less energy than that of 0 if x'(b + r) is positive.
  void weigh_guess() {
    x_.low = {};
    system_.components.project(team_, x_.high.data());
    find_residual(team_, system_, result_.b, x_, result_.matrix, r_);
    size_ = largest_entry(team_, x_.high);
    const double gain = sum_of(team_, r_.size(), [&](std::size_t i) {
      return x_.high[i] / size_ * (result_.b.high[i] + r_[i]);
    });
    if (!(gain > 0 && std::isfinite(gain))) {
      x_ = {};
      size_ = 0;
    }
    is_guess_ = size_ > 0;
    if (approach_.needs_confirmation) unconfirmed_ = size_;
  }

  // What a row's excess explains by the last bits of its own x is left out. That moves x by no
  // more than those bits, and the noise of a penalty row would swamp all the others.
  void drop_noise() {
    team_.for_each(system_.is_dominant ? r_.size() : 0, [&](std::size_t i) {
      const double noise = 8 * kDoubleRoundoff * system_.laplacian.excess[i] * std::abs(x_.high[i]);
      r_[i] = std::abs(r_[i]) <= noise ? 0 : r_[i];
    });
  }

  // Is every row off by no more than a few roundings?
  bool is_at_floor() const {
    const Span<const double> magnitudes = system_.graph.data().volumes;
    return size_ > 0 && std::isfinite(size_) &&
           largest_of(team_, r_.size(), [&](std::size_t i) {
             const double row = std::max(system_.laplacian.diagonal(i), magnitudes[i]);
             return r_[i] == 0 ? 0 : r_[i] / (row * size_ + std::abs(result_.b.high[i]));
           }) <= 32 * kDoubleRoundoff;
  }

  const System& system_;
  const Team& team_;
  const Approach& approach_;
  Refined& result_;
  WideVector& x_;
  double goal_;
  std::size_t most_iterations_;
  std::size_t last_iteration_;
  double wanted_ = 0;
  Array<double> r_;
  /// Of r, as this pass began.
  double reached_ = 0;
  double scale_ = 1;
  double last_residual_ = 1;
  double least_energy_ = 1;
  std::size_t idle_steps_ = 0;
  Lanczos lanczos_;
  /// The least eigenvalue of the preconditioned matrix that any pass has seen, or as the next
  /// approach judges it.
  double least_ = HUGE_VAL;
  /// The largest entry of x.
  double size_ = 0;
  /// The last correction, where only a small one vouches for x.
  double unconfirmed_ = 0;
  double least_residual_ = HUGE_VAL;
  double least_error_ = HUGE_VAL;
  bool is_guess_ = false;
  int passes_ = 0;
};

// Returns the courses that have not ended.
std::vector<Course*> run_pass(KrylovSpace& space, const std::vector<Course*>& courses) {
  std::vector<SideView> sides(courses.size());
  for (std::size_t k = 0; k < courses.size(); ++k) sides[k] = courses[k]->begin_pass();
  ConjugateGradients pcg(space, sides);
  pcg.pass_negative_curvature();
  pcg.precondition();
  LaneSet active;
  std::vector<Course*> corrected;
  for (std::size_t k = 0; k < courses.size(); ++k) {
    active[k] = courses[k]->goes_on(pcg.largest_z(k));
    if (active[k]) corrected.push_back(courses[k]);
  }
  while (active.any()) {
    pcg.advance(active);
    std::size_t iteration = 0;
    double residual = 0;
    for (std::size_t k = 0; k < courses.size(); ++k) {
      if (!active[k]) continue;
      active[k] = !courses[k]->has_advanced_enough(pcg, k);
      if (pcg.is_broken(k)) continue;
      iteration = std::max(iteration, courses[k]->result().iterations);
      residual = std::max(residual, courses[k]->estimated_residual(pcg, k));
    }
    if (iteration > 0) {
      report_iteration(iteration, residual);
      report_progress(courses[0]->share_done(residual));
    }
    if (active.any()) pcg.precondition();
    for (std::size_t k = 0; k < courses.size(); ++k)
      active[k] = active[k] && !courses[k]->is_enough(pcg, k);
  }
  if (!corrected.empty()) space.finish(sides);
  for (Course* course : corrected) course->end_pass();
  return corrected;
}

// Returns the sides that this approach has failed.
std::vector<Refined*> follow(const PreparedSystem& prepared, const Approach& approach,
                             const std::vector<Refined*>& sides) {
  std::vector<Course> courses;
  courses.reserve(sides.size());
  std::vector<Course*> running(sides.size());
  for (std::size_t k = 0; k < sides.size(); ++k)
    running[k] = &courses.emplace_back(prepared, approach, *sides[k]);
  const std::unique_ptr<KrylovSpace> space =
      approach.approximation->space(prepared.team, sides.size());
  while (!running.empty()) running = run_pass(*space, running);
  std::vector<Refined*> failed;
  for (const Course& course : courses) {
    if (course.needs_another_approach()) failed.push_back(&course.result());
  }
  return failed;
}

}  // namespace

// The estimate is no strict bound, so the promise of 100 times the tolerance has a margin.
double error_goal(double tolerance) { return std::max(10 * tolerance, 64 * kDoubleRoundoff); }

void refine_solutions(const PreparedSystem& prepared, Span<Refined* const> sides) {
  std::vector<Refined*> left(sides.begin(), sides.end());
  for (const Approach* approach = prepared.approach.get(); !left.empty();
       approach = &approach->next()) {
    left = follow(prepared, *approach, left);
    if (left.empty() || !approach->make_next) break;
  }
}

}  // namespace lgrass::detail
