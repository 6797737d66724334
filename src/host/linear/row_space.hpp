// The vectors of conjugate gradients as doubles, in the order of the matrix's rows.
#pragma once

#include "host/linear/host_space.hpp"
#include "host/linear/laplacian.hpp"

namespace lgrass::detail {

/// precondition(z) applies the preconditioner in place.
template <std::size_t kLanes, class Precondition>
class RowSpace final : public HostSpace {
 public:
  RowSpace(const Team& team, const Laplacian& matrix, Precondition precondition)
      : team_(team),
        matrix_(matrix),
        precondition_(std::move(precondition)),
        r_(matrix.size()),
        x_(matrix.size()),
        p_(matrix.size()),
        z_(matrix.size()) {}

  Lanes load(Span<const VectorView> rhs) override {
    return widened(sum_of(team_, r_.size(), [&](std::size_t i) {
      r_[i] = x_[i] = p_[i] = {};
      for (std::size_t k = 0; k < rhs.size(); ++k)
        r_[i][k] = rhs[k].values[i * rhs[k].stride] / rhs[k].scale;
      z_[i] = r_[i];
      return r_[i] * r_[i];
    }));
  }

  Measures apply_preconditioner() override {
    precondition_(z_.data());
    return measured([&](std::size_t i) { return std::pair(r_[i] * z_[i], z_[i]); });
  }

  Lanes update_direction(const Lanes& beta) override {
    team_.for_each(p_.size(),
                   [&, by = narrowed(beta)](std::size_t i) { p_[i] = z_[i] + by * p_[i]; });
    return widened(sum_of(team_, p_.size(), [&](std::size_t i) {
      z_[i] = matrix_.row_times(i, p_.data());
      return p_[i] * z_[i];
    }));
  }

  Measures update_solution(const Lanes& alpha) override {
    return measured([&, by = narrowed(alpha)](std::size_t i) {
      x_[i] += by * p_[i];
      r_[i] -= by * z_[i];
      z_[i] = r_[i];
      return std::pair(r_[i] * r_[i], x_[i]);
    });
  }

  Lanes direction_mass() override {
    return widened(sum_of(team_, p_.size(),
                          [&](std::size_t i) { return matrix_.diagonal(i) * p_[i] * p_[i]; }));
  }

  void finish(Span<const VectorView> rhs) override {
    team_.for_each(x_.size(), [&](std::size_t i) {
      for (std::size_t k = 0; k < rhs.size(); ++k)
        rhs[k].values[i * rhs[k].stride] = x_[i][k] * rhs[k].scale;
    });
  }

 private:
  static Lanes widened(const Block<kLanes>& block) {
    Lanes lanes{};
    std::copy_n(block.lane.begin(), kLanes, lanes.lane.begin());
    return lanes;
  }

  static Block<kLanes> narrowed(const Lanes& lanes) {
    Block<kLanes> block;
    std::copy_n(lanes.lane.begin(), kLanes, block.lane.begin());
    return block;
  }

  // row(i) gives a term of the product, and an entry of the vector.
  template <class Row>
  Measures measured(const Row& row) const {
    return sum_over_chunks(team_, r_.size(), [&](Range chunk) {
      Block<kLanes> product{};
      Block<kLanes> largest{};
      for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
        const auto [term, entry] = row(i);
        product += term;
        for (std::size_t k = 0; k < kLanes; ++k)
          largest[k] = std::max(largest[k], std::abs(entry[k]));
      }
      return Measures{widened(product), widened(largest)};
    });
  }

  const Team& team_;
  const Laplacian& matrix_;
  Precondition precondition_;
  Blocks<kLanes> r_;
  Blocks<kLanes> x_;
  Blocks<kLanes> p_;
  Blocks<kLanes> z_;
};

/// Of one lane or of all. precondition(z) takes Blocks of either width.
template <class Precondition>
std::unique_ptr<KrylovSpace> row_space(const Team& team, const Laplacian& matrix, std::size_t lanes,
                                       const Precondition& precondition) {
  if (lanes == 1) return std::make_unique<RowSpace<1, Precondition>>(team, matrix, precondition);
  return std::make_unique<RowSpace<kMostLanes, Precondition>>(team, matrix, precondition);
}

/// The lanes of these blocks.
template <std::size_t kLanes>
std::array<VectorView, kLanes> views_of(Block<kLanes>* blocks) {
  std::array<VectorView, kLanes> rhs{};
  for (std::size_t k = 0; k < kLanes; ++k) rhs[k] = {reinterpret_cast<double*>(blocks) + k, kLanes};
  return rhs;
}

}  // namespace lgrass::detail
