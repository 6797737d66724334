// CG solves A y = A g for a random g. It cannot converge past a negative eigenvalue without meeting
// a direction of negative curvature. What it leaves of g is null, or too soft to be told from that.
#include "host/solve/methods/definiteness.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/linear/probe.hpp"
#include "host/solve/methods/factored.hpp"
#include "host/solve/system/residual.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Each mode of g has a mass of about 1.
constexpr double kLeastMassOfAMode = 1e-6;
constexpr int kCleaningRounds = 2;

class Examination {
 public:
  Examination(const Team& team, const System& system, const Approximation& approximation,
              std::size_t most_iterations)
      : team_(team),
        system_(system),
        matrix_(system.laplacian),
        parts_(system.components.parts()),
        approximation_(approximation),
        space_(approximation.space(team, 1)),
        most_iterations_(most_iterations),
        left_(matrix_.size()),
        side_(matrix_.size()) {}

  Definiteness run(std::size_t probe) {
    team_.for_each(left_.size(), [&](std::size_t row) {
      const double diagonal = matrix_.diagonal(row);
      left_[row] = diagonal > 0 ? probe_entry(probe * left_.size() + row) / std::sqrt(diagonal) : 0;
    });
    multiply();
    // A mode that is as soft as rounding has at least this energy, and softer ones are to be left.
    const double soft = system_.slack() * system_.slack() / stiffening() / 100;
    if (!take_out_solution(1e-20, soft) || !found_.negative_curvature.empty())
      return std::move(found_);
    found_.least = std::min(lanczos_.extremes().least, 1.0);
    multiply();
    for (int round = 0; round < kCleaningRounds && has_leftover(); ++round) {
      // The rounding of A times the leftover is not in A's range, and would make CG diverge.
      team_.for_each(side_.size(), [&](std::size_t row) {
        const Sums& own = sums_[parts_.of(row)];
        if (own[kSquares] > 0) side_[row] -= own[kEnergy] / own[kSquares] * left_[row];
      });
      // What remains of it, along any other null vector, has about this energy.
      take_out_solution(1e-8, 10 * kDoubleRoundoff * kDoubleRoundoff / stiffening());
      multiply();
    }
    judge_leftover();
    return std::move(found_);
  }

 private:
  enum Sum : std::size_t { kMass, kEnergy, kSquares, kRows };
  using Sums = Block<4>;

  // The most by which the preconditioner is stiffer than the matrix, as a share of the diagonal.
  double stiffening() const {
    return system_.is_dominant ? Precision::kMostShortfall : shift_of(system_);
  }

  // side = A left, and the sums of each component.
  void multiply() {
    system_.components.project(team_, left_.data());
    sums_ = parts_.sums<Sums>(team_, [&](Sums& sums, std::size_t row) {
      const double own = left_[row];
      side_[row] = row_of_product(matrix_, row, left_.data());
      sums += {{matrix_.diagonal(row) * own * own, own * side_[row], own * own, 1}};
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
    lanczos_ = {};
    bool is_done = false;
    for (std::size_t step = 0; step < most_iterations_ && !pcg.is_broken(0); ++step) {
      pcg.precondition();
      const double energy = pcg.absolute_energy(0) * sides[0].scale * sides[0].scale;
      is_done = std::abs(energy) <= absolute || std::abs(pcg.energy(0)) <= relative;
      if (energy < 0 && (step == 0 || !is_done)) {
        found_.negative_curvature = "its preconditioner is so too";
        return false;
      }
      if (is_done) break;
      pcg.advance(1);
      lanczos_.add(pcg.alpha()[0], pcg.beta()[0]);
    }
    if (pcg.is_broken(0)) {
      const double stiffness = pcg.stiffness()[0];
      note_if_negative(stiffness);
      is_done = stiffness <= 0;  // It has met the null space.
    }
    space_->finish(sides);
    team_.for_each(left_.size(), [&](std::size_t row) { left_[row] -= side_[row]; });
    return is_done;
  }

  void note_if_negative(double stiffness) {
    if (stiffness < -system_.slack()) {
      found_.negative_curvature =
          "some x has x'Ax = " + rounded(stiffness) + " times x'Dx, where D is the diagonal";
    }
  }

  // The errors of many rows' rounding mostly cancel in a mode's stiffness. The row sums of a
  // dominant matrix have already shown that it is not singular by rounding.
  double most_stiffness_of_null(double rows) const {
    const double rounding =
        system_.is_dominant ? 0 : 4 * system_.precision.roundoff() / std::sqrt(rows);
    return std::min(system_.slack(), std::max(Precision::kAlwaysResolved, rounding));
  }

  // By component: how much more the preconditioner makes of the leftover than the diagonal would.
  std::vector<double> gains_on_leftover() {
    team_.for_each(side_.size(),
                   [&](std::size_t row) { side_[row] = matrix_.diagonal(row) * left_[row]; });
    approximation_.apply(team_, side_.data());
    return parts_.sums<double>(team_, [&](double& gain, std::size_t row) {
      gain += matrix_.diagonal(row) * left_[row] * side_[row] / sums_[parts_.of(row)][kMass];
    });
  }

  void judge_leftover() {
    constexpr double kRoundingsOfNull = 8;
    // The leftover may be a mix of several modes.
    constexpr double kMarginOfLeftover = 10;
    const std::vector<double> gains = has_leftover() ? gains_on_leftover() : std::vector<double>();
    std::vector<std::uint8_t> is_new(sums_.size());
    for (std::size_t part = 0; part < sums_.size(); ++part) {
      if (!(sums_[part][kMass] > kLeastMassOfAMode)) continue;
      const double stiffness = sums_[part][kEnergy] / sums_[part][kMass];
      note_if_negative(stiffness);
      if (stiffness > most_stiffness_of_null(sums_[part][kRows])) {
        found_.least = std::min(found_.least, stiffness * gains[part] / kMarginOfLeftover);
        continue;
      }
      found_.may_be_shifted |=
          std::abs(stiffness) > kRoundingsOfNull * system_.precision.roundoff();
      found_.has_further_null_vector |= system_.components.is_singular(part);
      is_new[part] = system_.components.is_singular(part) ? 0 : 1;
    }
    if (std::find(is_new.begin(), is_new.end(), 1) == is_new.end()) return;
    team_.for_each(left_.size(), [&](std::size_t row) {
      const std::size_t part = parts_.of(row);
      left_[row] = is_new[part] != 0 ? left_[row] / std::sqrt(sums_[part][kSquares]) : 0;
    });
    found_.null = std::move(left_);
  }

  const Team& team_;
  const System& system_;
  const Laplacian& matrix_;
  const Parts& parts_;
  const Approximation& approximation_;
  std::unique_ptr<KrylovSpace> space_;
  std::size_t most_iterations_;
  Array<double> left_;
  Array<double> side_;
  std::vector<Sums> sums_;
  /// Of the last solve.
  Lanczos lanczos_;
  Definiteness found_;
};

}  // namespace

Definiteness examine_definiteness(const Team& team, const System& system,
                                  const Approximation& approximation, std::size_t most_iterations,
                                  std::size_t probe) {
  return Examination(team, system, approximation, most_iterations).run(probe);
}

}  // namespace lgrass::detail
