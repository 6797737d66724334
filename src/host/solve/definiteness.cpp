// CG solves A y = A g for a random g. It cannot converge past a negative eigenvalue without meeting
// a direction of negative curvature. What it leaves of g is null, or too soft to be told from that.
#include "host/solve/definiteness.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/linear/probe.hpp"
#include "host/solve/factored.hpp"
#include "host/solve/system/requirements.hpp"
#include "host/solve/system/residual.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Each mode of g has a mass of about 1.
constexpr double kLeastMassOfAMode = 1e-6;
constexpr int kCleaningRounds = 2;

class Examination {
 public:
  Examination(const Team& team, System& system, const Approximation& approximation,
              std::size_t most_iterations)
      : team_(team),
        system_(system),
        matrix_(system.laplacian),
        parts_(system.components.parts()),
        space_(approximation.space(team, 1)),
        most_iterations_(most_iterations),
        left_(matrix_.size()),
        side_(matrix_.size()) {}

  double run() {
    team_.for_each(left_.size(), [&](std::size_t row) {
      left_[row] =
          matrix_.diagonal(row) > 0 ? probe_entry(row) / std::sqrt(matrix_.diagonal(row)) : 0;
    });
    multiply();
    // A mode that is as soft as rounding has at least this energy, and softer ones are to be left.
    const double soft = system_.slack() * system_.slack() / shift_of(system_) / 100;
    if (!take_out_solution(1e-20, soft)) return 0;
    multiply();
    for (int round = 0; round < kCleaningRounds && has_leftover(); ++round) {
      // The rounding of A times the leftover is not in A's range, and would make CG diverge.
      team_.for_each(side_.size(), [&](std::size_t row) {
        const Sums& own = sums_[parts_.of(row)];
        if (own[kSquares] > 0) side_[row] -= own[kEnergy] / own[kSquares] * left_[row];
      });
      take_out_solution(1e-8, 0);
      multiply();
    }
    return judge_leftover();
  }

 private:
  enum Sum : std::size_t { kMass, kEnergy, kSquares };
  using Sums = Block<3>;

  // side = A left, and the sums of each component.
  void multiply() {
    system_.components.project(team_, left_.data());
    sums_ = parts_.sums<Sums>(team_, [&](Sums& sums, std::size_t row) {
      const double own = left_[row];
      side_[row] = row_of_product(matrix_, row, left_.data());
      sums += {{matrix_.diagonal(row) * own * own, own * side_[row], own * own}};
    });
  }

  bool has_leftover() const {
    return std::any_of(sums_.begin(), sums_.end(),
                       [](const Sums& own) { return own[kMass] > kLeastMassOfAMode; });
  }

  // To either a relative or an absolute energy. False if neither was reached.
  bool take_out_solution(double relative, double absolute) {
    std::array sides{SideView{side_.data()}};
    sides[0].scale = energy_scale(team_, matrix_, sides[0]);
    ConjugateGradients pcg(*space_, sides);
    Lanczos lanczos;
    bool is_done = false;
    for (std::size_t step = 0; step < most_iterations_ && !pcg.is_broken(0); ++step) {
      pcg.precondition();
      const double energy = pcg.absolute_energy(0) * sides[0].scale * sides[0].scale;
      is_done = std::abs(energy) <= absolute || std::abs(pcg.energy(0)) <= relative;
      if (energy < 0 && (step == 0 || !is_done)) refuse_indefinite("its preconditioner is so too");
      if (is_done) break;
      pcg.advance(1);
      lanczos.add(pcg.alpha()[0], pcg.beta()[0]);
    }
    if (pcg.is_broken(0)) {
      const double stiffness = pcg.stiffness()[0];
      require_not_negative(stiffness);
      is_done = stiffness <= 0;  // It has met the null space.
    }
    least_ = std::min(least_, lanczos.extremes().least);
    space_->finish(sides);
    team_.for_each(left_.size(), [&](std::size_t row) { left_[row] -= side_[row]; });
    return is_done;
  }

  void require_not_negative(double stiffness) const {
    if (stiffness < -system_.slack()) {
      refuse_indefinite("some x has x'Ax = " + rounded(stiffness) +
                        " times x'Dx, where D is the diagonal");
    }
  }

  double judge_leftover() {
    std::vector<std::uint8_t> is_null(sums_.size());
    for (std::size_t part = 0; part < sums_.size(); ++part) {
      if (!(sums_[part][kMass] > kLeastMassOfAMode)) continue;
      const double stiffness = sums_[part][kEnergy] / sums_[part][kMass];
      require_not_negative(stiffness);
      is_null[part] = stiffness <= system_.slack() ? 1 : 0;
      if (is_null[part] == 0) least_ = std::min(least_, stiffness);
    }
    if (std::find(is_null.begin(), is_null.end(), 1) == is_null.end()) return least_;
    team_.for_each(left_.size(), [&](std::size_t row) {
      const std::size_t part = parts_.of(row);
      const bool is_new = is_null[part] != 0 && !system_.components.is_singular(part);
      left_[row] = is_new ? left_[row] / std::sqrt(sums_[part][kSquares]) : 0;
    });
    system_.components.add_null_vectors(team_, std::move(left_));
    system_.warn(
        "the matrix is singular but for rounding, so x is one solution of many: the least, where a "
        "component has only one null vector");
    return least_;
  }

  const Team& team_;
  System& system_;
  const Laplacian& matrix_;
  const Parts& parts_;
  std::unique_ptr<KrylovSpace> space_;
  std::size_t most_iterations_;
  Array<double> left_;
  Array<double> side_;
  std::vector<Sums> sums_;
  double least_ = 1;
};

}  // namespace

double examine_definiteness(const Team& team, System& system, const Approximation& approximation,
                            std::size_t most_iterations) {
  return Examination(team, system, approximation, most_iterations).run();
}

}  // namespace lgrass::detail
