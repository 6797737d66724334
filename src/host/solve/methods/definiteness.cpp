// CG solves A y = A g for a random g. It cannot converge past a negative eigenvalue without meeting
// a direction of negative curvature. The remainder g - y is null, or too nearly so to tell.
#include "host/solve/methods/definiteness.hpp"

#include "host/linear/lanczos.hpp"
#include "host/linear/pcg.hpp"
#include "host/linear/probe.hpp"
#include "host/solve/methods/factored.hpp"
#include "host/solve/system/residual.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

// Each eigenvector's component of g has a squared D-norm, its mass, of about 1.
constexpr double kLeastMassOfAMode = 1e-6;
constexpr int kCleaningRounds = 2;

class Examination {
 public:
  Examination(const Team& team, const System& system, const ApproximateInverse& inverse,
              std::size_t most_iterations)
      : team_(team),
        system_(system),
        matrix_(system.laplacian),
        parts_(system.components.parts()),
        inverse_(inverse),
        space_(inverse.space(team, 1)),
        most_iterations_(most_iterations),
        remainder_(matrix_.size()),
        rhs_(matrix_.size()) {}

  Definiteness run(std::size_t probe) {
    team_.for_each(remainder_.size(), [&](std::size_t row) {
      const double diagonal = matrix_.diagonal(row);
      remainder_[row] =
          diagonal > 0 ? probe_entry(probe * remainder_.size() + row) / std::sqrt(diagonal) : 0;
    });
    multiply();
    // A mode with an eigenvalue above rounding has at least this energy. Lower ones are to remain.
    const double least_energy = system_.slack() * system_.slack() / largest_shift() / 100;
    if (!take_out_solution(1e-20, least_energy) || !found_.negative_curvature.empty())
      return std::move(found_);
    found_.least = std::min(lanczos_.extremes().least, 1.0);
    multiply();
    for (int round = 0; round < kCleaningRounds && has_remainder(); ++round) {
      // The rounding of A times the remainder is not in A's range, and would make CG diverge.
      team_.for_each(rhs_.size(), [&](std::size_t row) {
        const Sums& own = sums_[parts_.of(row)];
        if (own[kSquares] > 0) rhs_[row] -= own[kEnergy] / own[kSquares] * remainder_[row];
      });
      // What remains of it, along any other null vector, has about this energy.
      take_out_solution(1e-8, 10 * kDoubleRoundoff * kDoubleRoundoff / largest_shift());
      multiply();
    }
    classify_remainder();
    return std::move(found_);
  }

 private:
  enum Sum : std::size_t { kMass, kEnergy, kSquares, kRows };
  using Sums = Block<4>;

  // The most by which the preconditioner exceeds the matrix, as a multiple of the diagonal.
  double largest_shift() const {
    return system_.is_dominant ? Precision::kMostShortfall : shift_of(system_);
  }

  // Sets the right-hand side to A times the remainder, and sums each component's measures.
  void multiply() {
    system_.components.project(team_, remainder_.data());
    sums_ = parts_.sums<Sums>(team_, [&](Sums& sums, std::size_t row) {
      const double own = remainder_[row];
      rhs_[row] = row_of_product(matrix_, row, remainder_.data());
      sums += {{matrix_.diagonal(row) * own * own, own * rhs_[row], own * own, 1}};
    });
  }

  bool has_remainder() const {
    return std::any_of(sums_.begin(), sums_.end(),
                       [](const Sums& own) { return own[kMass] > kLeastMassOfAMode; });
  }

  // Solves to a relative or an absolute energy, and subtracts the solution. False if it failed.
  bool take_out_solution(double relative, double absolute) {
    std::array rhs{VectorView{rhs_.data()}};
    rhs[0].scale = energy_scale(team_, matrix_, rhs[0]);
    ConjugateGradients pcg(*space_, rhs);
    lanczos_ = {};
    bool is_done = false;
    for (std::size_t step = 0; step < most_iterations_ && !pcg[0].is_broken; ++step) {
      pcg.precondition();
      const double energy = pcg[0].rz * rhs[0].scale * rhs[0].scale;
      is_done = std::abs(energy) <= absolute || std::abs(pcg[0].energy()) <= relative;
      if (energy < 0 && (step == 0 || !is_done)) {
        found_.negative_curvature = "its preconditioner is so too";
        return false;
      }
      if (is_done) break;
      pcg.advance(1);
      lanczos_.add(pcg[0].alpha, pcg[0].beta);
    }
    if (pcg[0].is_broken) {
      const double rayleigh_quotient = pcg.rayleigh_quotient()[0];
      note_if_negative(rayleigh_quotient);
      is_done = rayleigh_quotient <= 0;  // It has met the null space.
    }
    space_->finish(rhs);
    team_.for_each(remainder_.size(), [&](std::size_t row) { remainder_[row] -= rhs_[row]; });
    return is_done;
  }

  void note_if_negative(double rayleigh_quotient) {
    if (rayleigh_quotient < -system_.slack()) {
      found_.negative_curvature = "some x has x'Ax = " + rounded(rayleigh_quotient) +
                                  " times x'Dx, where D is the diagonal";
    }
  }

  // The rounding errors of many rows mostly cancel in a Rayleigh quotient. The row sums of a
  // dominant matrix have already shown that it is not singular by rounding.
  double most_quotient_of_null(double rows) const {
    const double rounding =
        system_.is_dominant ? 0 : 4 * system_.precision.roundoff() / std::sqrt(rows);
    return std::min(system_.slack(), std::max(Precision::kAlwaysResolved, rounding));
  }

  // By component: how much more than the diagonal the preconditioner amplifies the remainder.
  std::vector<double> gains_on_remainder() {
    team_.for_each(rhs_.size(),
                   [&](std::size_t row) { rhs_[row] = matrix_.diagonal(row) * remainder_[row]; });
    inverse_.apply(team_, rhs_.data());
    return parts_.sums<double>(team_, [&](double& gain, std::size_t row) {
      gain += matrix_.diagonal(row) * remainder_[row] * rhs_[row] / sums_[parts_.of(row)][kMass];
    });
  }

  void classify_remainder() {
    constexpr double kRoundingsOfNull = 8;
    // The remainder may be a mix of several modes.
    constexpr double kMarginOfRemainder = 10;
    const std::vector<double> gains =
        has_remainder() ? gains_on_remainder() : std::vector<double>();
    std::vector<std::uint8_t> is_new(sums_.size());
    for (std::size_t part = 0; part < sums_.size(); ++part) {
      if (!(sums_[part][kMass] > kLeastMassOfAMode)) continue;
      const double rayleigh_quotient = sums_[part][kEnergy] / sums_[part][kMass];
      note_if_negative(rayleigh_quotient);
      if (rayleigh_quotient > most_quotient_of_null(sums_[part][kRows])) {
        found_.least = std::min(found_.least, rayleigh_quotient * gains[part] / kMarginOfRemainder);
        continue;
      }
      found_.may_be_shifted |=
          std::abs(rayleigh_quotient) > kRoundingsOfNull * system_.precision.roundoff();
      found_.has_further_null_vector |= system_.components.is_singular(part);
      is_new[part] = system_.components.is_singular(part) ? 0 : 1;
    }
    if (std::find(is_new.begin(), is_new.end(), 1) == is_new.end()) return;
    team_.for_each(remainder_.size(), [&](std::size_t row) {
      const std::size_t part = parts_.of(row);
      remainder_[row] = is_new[part] != 0 ? remainder_[row] / std::sqrt(sums_[part][kSquares]) : 0;
    });
    found_.null = std::move(remainder_);
  }

  const Team& team_;
  const System& system_;
  const Laplacian& matrix_;
  const Parts& parts_;
  const ApproximateInverse& inverse_;
  std::unique_ptr<KrylovSpace> space_;
  std::size_t most_iterations_;
  Array<double> remainder_;
  Array<double> rhs_;
  std::vector<Sums> sums_;
  /// Of the last solve.
  Lanczos lanczos_;
  Definiteness found_;
};

}  // namespace

Definiteness examine_definiteness(const Team& team, const System& system,
                                  const ApproximateInverse& inverse, std::size_t most_iterations,
                                  std::size_t probe) {
  return Examination(team, system, inverse, most_iterations).run(probe);
}

}  // namespace lgrass::detail
