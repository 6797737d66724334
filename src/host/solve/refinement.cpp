#include "host/solve/refinement.hpp"

namespace lgrass::detail {
namespace {

// PCG's recurrence means nothing past this, and starts again from the true residual.
constexpr double kLeastEnergy = 1e-26;
// Enough for a correction to show an error that the preconditioner understates.
constexpr double kConfirmingEnergy = 1e-12;

class Refinement {
 public:
  Refinement(const PreparedSystem& prepared, const WideVector& b, Against matrix,
             std::size_t most_iterations)
      : prepared_(prepared),
        system_(prepared.system),
        team_(prepared.team),
        b_(b),
        matrix_(matrix),
        most_iterations_(most_iterations),
        goal_(error_goal(prepared.options.tolerance)) {
    result_.x.resize(b.size());
  }

  Refined run() {
    Blocks<1> side(b_.size());
    team_.for_each(b_.size(), [&](std::size_t i) { side[i][0] = b_[i].value(); });
    wanted_ = prepared_.options.tolerance * norm_of(team_, side);
    system_.components.project(team_, side.data());
    std::optional<Refined::End> end = pass(std::move(side));
    while (!end) end = pass(residual());
    result_.end = *end;
    return std::move(result_);
  }

 private:
  // What a row's excess explains by the last bits of its own x is left out. That moves x by no
  // more than those bits, and the noise of a penalty row would swamp all the others.
  Blocks<1> residual() const {
    Blocks<1> r = residual_of(team_, system_, b_, result_.x, matrix_);
    team_.for_each(r.size(), [&](std::size_t i) {
      if (std::abs(r[i][0]) <=
          8 * kDoubleRoundoff * system_.laplacian.excess[i] * std::abs(result_.x[i].high))
        r[i][0] = 0;
    });
    system_.components.project(team_, r.data());
    return r;
  }

  double largest(const Blocks<1>& vector) const {
    return largest_of(team_, vector.size(), [&](std::size_t i) { return vector[i][0]; });
  }

  // A power of two changes no digit, and this one brings the energy near 1.
  double normalise(Blocks<1>& r) const {
    const double size = largest_of(team_, r.size(), [&](std::size_t i) {
      return system_.diagonal(i) > 0 ? r[i][0] / std::sqrt(system_.diagonal(i)) : 0;
    });
    const double scale = size > 0 ? std::ldexp(1.0, std::clamp(std::ilogb(size), -1000, 1000)) : 1;
    team_.for_each(r.size(), [&](std::size_t i) { r[i][0] /= scale; });
    return scale;
  }

  // Judges x by its residual and then, unless that ends it, corrects it.
  std::optional<Refined::End> pass(Blocks<1> r) {
    const double reached = norm_of(team_, r);
    const double scale = normalise(r);
    const auto apply = [this](Block<1>* z) { prepared_.precondition(z); };
    ConjugateGradients pcg(team_, system_.laplacian, apply, std::move(r));
    pcg.pass_negative_curvature();
    pcg.precondition();
    const bool is_first = size_ == 0;
    const double error = std::max(scale * largest(pcg.z()), reached > 0 ? unconfirmed_ : 0);
    if (const auto end = judge(reached, error)) return end;

    const auto is_enough = [&] {
      if (pcg.energy(0) <= kLeastEnergy) return true;
      return pcg.residual(0) * reached <= 0.3 * wanted_ &&
             (prepared_.bounds_error || pcg.energy(0) <= kConfirmingEnergy) &&
             largest(pcg.z()) <= 0.1 * goal_ * std::max(size_ / scale, largest(pcg.x()));
    };
    while (true) {
      pcg.advance({true});
      if (pcg.is_broken(0) || ++result_.iterations == most_iterations_) break;
      // Most systems pass both tests at once, so the first pass saves itself the second.
      if (is_first && pcg.residual(0) * reached <= 0.9 * wanted_) break;
      pcg.precondition();
      if (is_enough()) break;
    }
    WideVector& x = result_.x;
    team_.for_each(x.size(), [&](std::size_t i) { (x[i] += scale * pcg.x()[i][0]).normalise(); });
    size_ = largest_of(team_, x.size(), [&](std::size_t i) { return x[i].high; });
    if (!prepared_.bounds_error) unconfirmed_ = scale * largest(pcg.x());
    return std::nullopt;
  }

  std::optional<Refined::End> judge(double residual, double error) {
    result_.error = error == 0 ? 0 : error / size_;
    if (residual <= wanted_ && result_.error <= goal_) return Refined::End::solved;
    if (result_.iterations == most_iterations_) return Refined::End::out_of_iterations;
    const bool gained = residual < least_residual_ / 2 || error < least_error_ / 2;
    least_residual_ = std::min(least_residual_, residual);
    // Of x = 0 the error is x itself, whatever the estimate.
    if (size_ > 0) least_error_ = std::min(least_error_, error);
    return gained && std::isfinite(error) && ++passes_ < kMostPasses
               ? std::nullopt
               : std::optional(Refined::End::stalled);
  }

  static constexpr int kMostPasses = 60;

  const PreparedSystem& prepared_;
  const System& system_;
  const Team& team_;
  const WideVector& b_;
  Against matrix_;
  std::size_t most_iterations_;
  double goal_;
  double wanted_ = 0;
  Refined result_;
  /// The largest entry of x.
  double size_ = 0;
  /// The last correction, where only a small one vouches for x.
  double unconfirmed_ = 0;
  double least_residual_ = HUGE_VAL;
  double least_error_ = HUGE_VAL;
  int passes_ = 0;
};

}  // namespace

// The estimate is no strict bound, so the promise of 100 times the tolerance has a margin.
double error_goal(double tolerance) { return std::max(10 * tolerance, 64 * kDoubleRoundoff); }

Refined refine_solution(const PreparedSystem& prepared, const WideVector& b, Against matrix,
                        std::size_t most_iterations) {
  return Refinement(prepared, b, matrix, most_iterations).run();
}

}  // namespace lgrass::detail
