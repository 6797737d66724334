#include "host/eigen/lobpcg.hpp"

#include <Eigen/QR>

#include "host/eigen/corrector.hpp"
#include "host/eigen/jacobi.hpp"
#include "host/eigen/window.hpp"
#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

constexpr auto kBlock = static_cast<Eigen::Index>(kMostLanes);
constexpr auto kKept = static_cast<Eigen::Index>(Window::kSize);

class Lobpcg {
 public:
  Lobpcg(const Pencil& pencil, const Plan& plan, const Columns& null_vectors, std::size_t count,
         const EmbedOptions& options)
      : pencil_(pencil),
        null_vectors_(null_vectors),
        count_(count),
        options_(options),
        corrector_(pencil, plan),
        random_(options.seed),
        window_{std::min(count, kMostLanes), options.tolerance},
        directions_(pencil.size()),
        work_(pencil.size()) {}

  IteratedEigenpairs run() {
    start_afresh();
    while (true) {
      result_.has_converged &= converge_window();
      if (result_.has_converged && !is_careful_ && has_lost_orthogonality()) {
        is_careful_ = true;
        start_afresh();
        continue;
      }
      lock_wanted();
      const bool has_all = locked_values_.size() >= count_;
      const bool may_have_skipped = result_.has_converged && has_full_cluster();
      if (has_all && !may_have_skipped) break;
      window_.wanted = has_all ? kMostLanes : std::min(count_ - locked_values_.size(), kMostLanes);
      if (may_have_skipped || basis_.size() < 2) {
        start_afresh();
      } else {
        rotate_to_ritz_vectors();
      }
    }
    basis_.clear();
    directions_ = {};
    work_ = {};
    if (result_.pairs.blocks.size() > 1) keep_least(pencil_, count_, result_.pairs);
    result_.pairs.values.resize(count_);
    result_.method = corrector_.method();
    return std::move(result_);
  }

 private:
  Columns all_before_directions() const {
    Columns all = null_vectors_;
    for (const Tall& block : result_.pairs.blocks) all.push_back(block.data());
    for (const Tall& block : basis_) all.push_back(block.data());
    return all;
  }

  void start_afresh() {
    basis_.clear();
    first_since_start_ = locked_values_.size();
    while (basis_.size() < 2) {
      Tall block = pencil_.team.filled(pencil_.size(), Lanes{});
      add_noise(pencil_, random_, block.data());
      orthonormalise(pencil_, all_before_directions(), random_, is_careful_, block.data());
      corrector_.smooth(block.data());
      orthonormalise(pencil_, all_before_directions(), random_, is_careful_, block.data());
      basis_.push_back(std::move(block));
    }
    window_.ritz = {};
    find_energies();
    rotate_to_ritz_vectors();
  }

  // It also ends where the basis has lost its orthogonality. False if the iterations run out.
  bool converge_window() {
    constexpr std::size_t kStepsToCheck = 20;
    constexpr std::size_t kStepsToFallback = 60;
    for (std::size_t step = 1; result_.iterations < options_.max_iterations; ++step) {
      judge_first_block(step);
      const double ratio = window_.worst_ratio();
      report(ratio);
      if (ratio <= 1) return true;
      if (!is_careful_ && step % kStepsToCheck == 0 && has_lost_orthogonality()) return true;
      if (step % kStepsToFallback == 0 && is_preconditioner_slow()) corrector_.fall_back();
      corrector_.finish(basis_[0].data(), bounds(), directions_, work_);
      extend_basis();
      rotate_to_ritz_vectors();
      ++result_.iterations;
    }
    return false;
  }

  // One round of projection mostly suffices. Where the directions are only rounding, as on a star,
  // its errors can grow from step to step until a locked or null vector comes back.
  bool has_lost_orthogonality() const {
    const double most = std::min(1e-7, options_.tolerance);
    Columns all = all_before_directions();
    all.resize(all.size() - (basis_.size() - 2));
    for (int block = 0; block < 2; ++block, all.pop_back()) {
      Eigen::MatrixXd products = pencil_.gram(all, all.back(), pencil_.mass);
      products.bottomRows(kBlock).diagonal().array() -= 1;
      if (!(products.cwiseAbs().maxCoeff() <= most)) return true;
    }
    return false;
  }

  // Close eigenvalues take many steps under any preconditioner.
  bool is_preconditioner_slow() const {
    return window_.ritz.back().value > 1.2 * window_.ritz[window_.wanted - 1].value;
  }

  Bounds bounds() const {
    const auto least_locked = std::min_element(locked_values_.begin(), locked_values_.end());
    const double least = window_.ritz[0].value;
    return {locked_values_.empty() ? least : std::min(least, *least_locked), window_.beyond(),
            window_.ritz.back().value};
  }

  void judge_first_block(std::size_t step) {
    Lanes values{};
    for (std::size_t k = 0; k < kMostLanes; ++k) values[k] = window_.ritz[index_of_lane_[k]].value;
    // Leaving the locked vectors in a residual only overstates it, which matters near the end.
    constexpr double kNearTheEnd = 3;
    const bool is_exact = step % 4 == 0 || window_.worst_ratio() < kNearTheEnd;
    const Misfits misfits = corrector_.judge(
        basis_[0].data(), values, is_exact ? columns_of(result_.pairs.blocks) : Columns(), bounds(),
        directions_.data(), work_.data());
    for (std::size_t k = 0; k < kMostLanes; ++k)
      window_.ritz[index_of_lane_[k]] = {values[k], misfits.squares[k], misfits.floors[k]};
  }

  void report(double ratio) const {
    const double tolerance = options_.tolerance;
    report_iteration(result_.iterations + 1, ratio * tolerance);
    const double share = std::clamp(1 + std::log(ratio) / std::log(tolerance), 0.0, 1.0);
    report_progress(
        (static_cast<double>(locked_values_.size()) + share * static_cast<double>(window_.wanted)) /
        static_cast<double>(count_));
  }

  void find_energies() {
    energies_ = pencil_.energies(columns_of(basis_), work_.data());
    largest_energy_ = energies_.diagonal().maxCoeff();
  }

  void extend_basis() {
    // The energies that earlier steps have left are only as accurate as the largest that they met.
    constexpr double kWidestRange = 1e8;
    orthonormalise(pencil_, all_before_directions(), random_, is_careful_, directions_.data());
    basis_.push_back(std::move(directions_));
    if (largest_energy_ > kWidestRange * window_.ritz[0].value) return find_energies();
    pencil_.residual(basis_.back().data(), {}, work_.data());
    const Eigen::MatrixXd added = pencil_.gram(columns_of(basis_), work_.data());
    energies_.conservativeResize(added.rows(), added.rows());
    energies_.rightCols(kBlock) = added;
    energies_ = Eigen::MatrixXd(energies_.selfadjointView<Eigen::Upper>());
    largest_energy_ = std::max(largest_energy_, energies_.diagonal().maxCoeff());
  }

  // A new Ritz vector is as good as those that it is made of, unless it has moved by more than they
  // claimed to be off.
  void carry_misfits(const SmallEigenpairs& ritz) {
    const Window before = window_;
    for (Eigen::Index k = 0; k < kKept; ++k) {
      RitzValue mean{0, 0, 0};
      double share = 0;
      for (Eigen::Index lane = 0; lane < kKept; ++lane) {
        const double weight = ritz.vectors(lane, k) * ritz.vectors(lane, k);
        const RitzValue& old = before.ritz[index_of_lane_[lane]];
        mean = {mean.value + weight * old.value, mean.misfit + weight * old.misfit,
                mean.floor + weight * old.floor};
        share += weight;
      }
      const double fall = (mean.value / share - ritz.values[k]) / (ritz.values[k] + mean.floor);
      const double moved = std::isnan(fall) || share < 0.9 ? 1
                           : fall > before.goal(k)         ? std::min(fall, 1.0)
                                                           : 0;
      window_.ritz[k] = {ritz.values[k], std::max(mean.misfit, moved), mean.floor};
    }
  }

  // Leaves the Ritz vectors that need work in the first block, the others in the second, and the
  // last step of the first in the third. That step is made orthogonal among the coefficients, where
  // it costs nothing (Hetmaniuk and Lehoucq).
  void rotate_to_ritz_vectors() {
    const SmallEigenpairs ritz = jacobi_eigenpairs(energies_);
    carry_misfits(ritz);
    index_of_lane_ = window_.by_need();
    const Eigen::Index rest = energies_.rows() - kKept;
    const Eigen::Index size = kKept + std::min(rest, kBlock);
    Eigen::MatrixXd coefficients(energies_.rows(), size);
    energies_.setZero(size, size);
    for (Eigen::Index lane = 0; lane < kKept; ++lane) {
      const auto index = static_cast<Eigen::Index>(index_of_lane_[lane]);
      coefficients.col(lane) = ritz.vectors.col(index);
      energies_(lane, lane) = ritz.values[index];
    }
    if (rest > 0) {
      const Eigen::MatrixXd steps = ritz.vectors.bottomRightCorner(rest, rest).transpose() *
                                    coefficients.bottomLeftCorner(rest, kBlock);
      const Eigen::MatrixXd turn =
          steps.householderQr().householderQ() * Eigen::MatrixXd::Identity(rest, kBlock);
      coefficients.rightCols(kBlock) = ritz.vectors.rightCols(rest) * turn;
      energies_.bottomRightCorner(kBlock, kBlock) =
          turn.transpose() * ritz.values.tail(rest).asDiagonal() * turn;
    }
    const auto blocks = static_cast<std::size_t>(size / kBlock);
    pencil_.combine(columns_of(basis_), coefficients, columns_of({basis_.data(), blocks}));
    directions_ = basis_.size() > blocks ? std::move(basis_.back()) : Tall(pencil_.size());
    basis_.resize(blocks);
  }

  // The basis keeps its other Ritz vectors, as far as they fill whole blocks.
  void lock_wanted() {
    const SmallEigenpairs ritz = jacobi_eigenpairs(energies_);
    const auto wanted = static_cast<Eigen::Index>(window_.wanted);
    const Eigen::Index left = energies_.rows() - kBlock;
    Eigen::MatrixXd coefficients = Eigen::MatrixXd::Zero(energies_.rows(), energies_.rows());
    coefficients.leftCols(wanted) = ritz.vectors.leftCols(wanted);
    coefficients.rightCols(left) = ritz.vectors.middleCols(wanted, left);
    pencil_.combine(columns_of(basis_), coefficients, columns_of(basis_));
    result_.pairs.blocks.push_back(std::move(basis_.front()));
    basis_.erase(basis_.begin());
    energies_ = ritz.values.segment(wanted, left).asDiagonal();
    for (std::size_t index = 0; index < window_.wanted; ++index) {
      const RitzValue& own = window_.ritz[index];
      locked_values_.push_back(own.value + own.floor);
      result_.pairs.values.emplace_back(own.value);
      if (own.value >= own.floor) result_.error = std::max(result_.error, window_.error(index));
    }
    result_.pairs.values.resize(kMostLanes * result_.pairs.blocks.size());
    window_.ritz = {};
  }

  // A block finds only as many copies of an eigenvalue as it has vectors. So where that many are
  // about equal, and below the last that is wanted, a new start has to look for more.
  bool has_full_cluster() const {
    const double width = 1 + std::max(3 * std::sqrt(options_.tolerance), 1e-3);
    std::vector<double> all = locked_values_;
    std::vector<double> recent(all.begin() + static_cast<std::ptrdiff_t>(first_since_start_),
                               all.end());
    std::sort(all.begin(), all.end());
    std::sort(recent.begin(), recent.end());
    const double last = all.size() < count_ ? HUGE_VAL : all[count_ - 1];
    for (std::size_t end = kMostLanes; end <= recent.size(); ++end) {
      if (recent[end - 1] <= width * recent[end - kMostLanes] &&
          recent[end - 1] < (1 - options_.tolerance) * last)
        return true;
    }
    return false;
  }

  const Pencil& pencil_;
  const Columns& null_vectors_;
  std::size_t count_;
  const EmbedOptions& options_;
  Corrector corrector_;
  Random random_;
  Window window_;
  bool is_careful_ = false;
  std::vector<Tall> basis_;
  /// Where the window has each vector of the first two blocks.
  std::array<std::size_t, Window::kSize> index_of_lane_{};
  /// basis' L basis.
  Eigen::MatrixXd energies_;
  double largest_energy_ = 0;
  Tall directions_;
  Tall work_;
  /// Each with its floor, so that those that cannot be resolved count as equal.
  std::vector<double> locked_values_;
  std::size_t first_since_start_ = 0;
  IteratedEigenpairs result_;
};

}  // namespace

IteratedEigenpairs lobpcg(const Pencil& pencil, const Plan& plan, const Columns& null_vectors,
                          std::size_t count, const EmbedOptions& options) {
  return Lobpcg(pencil, plan, null_vectors, count, options).run();
}

}  // namespace lgrass::detail
