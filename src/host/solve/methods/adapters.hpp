// Preconditioners that are made of another one.
#pragma once

#include "host/linear/row_space.hpp"
#include "host/solve/system/balancing.hpp"

namespace lgrass::detail {

/// A null vector that had to be found is not quite null, and a preconditioner would swell what is
/// left along it until that drowned the rest. So it is taken out in every iteration.
class Deflated final : public Approximation {
 public:
  Deflated(const System& system, std::unique_ptr<const Approximation> inner)
      : system_(system), inner_(std::move(inner)) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t sides) const override {
    return row_space(team, system_.laplacian, sides, [this, &team, sides](auto* z) {
      Array<double> lane(system_.laplacian.size());
      for (std::size_t k = 0; k < sides; ++k) {
        team.for_each(lane.size(), [&](std::size_t i) { lane[i] = z[i][k]; });
        system_.components.project(team, lane.data());
        inner_->apply(team, lane.data());
        system_.components.project(team, lane.data());
        team.for_each(lane.size(), [&](std::size_t i) { z[i][k] = lane[i]; });
      }
    });
  }

  void apply(const Team& team, double* vector) const override { inner_->apply(team, vector); }

 private:
  const System& system_;
  std::unique_ptr<const Approximation> inner_;
};

/// For a matrix A, from a preconditioner of S A S. Its CG runs on that matrix, so the measures are
/// in that one's units.
class Rescaled final : public Approximation {
 public:
  Rescaled(std::unique_ptr<const Balanced> balanced, std::unique_ptr<const Approximation> inner)
      : balanced_(std::move(balanced)), inner_(std::move(inner)) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t sides) const override {
    return std::make_unique<Space>(team, *balanced_, inner_->space(team, sides));
  }

  void apply(const Team& team, double* vector) const override {
    rescale(team, *balanced_, {vector});
    inner_->apply(team, vector);
    rescale(team, *balanced_, {vector});
  }

  double reach() const override { return inner_->reach(); }

 private:
  static void rescale(const Team& team, const Balanced& balanced, SideView side) {
    team.for_each(balanced.scale.size(),
                  [&](std::size_t row) { side.values[row * side.stride] *= balanced.scale[row]; });
  }

  class Space final : public KrylovSpace {
   public:
    Space(const Team& team, const Balanced& balanced, std::unique_ptr<KrylovSpace> inner)
        : team_(team), balanced_(balanced), inner_(std::move(inner)) {}

    Lanes start(Span<const SideView> sides) override {
      std::vector<Array<double>> copies;
      std::vector<SideView> views;
      for (const SideView& side : sides) {
        Array<double>& copy = copies.emplace_back(balanced_.scale.size());
        team_.for_each(copy.size(), [&](std::size_t row) {
          copy[row] = balanced_.scale[row] * side.values[row * side.stride];
        });
        views.push_back({copy.data(), 1, side.scale});
      }
      return inner_->start(views);
    }

    Measures precondition() override { return inner_->precondition(); }
    Lanes turn(const Lanes& beta) override { return inner_->turn(beta); }
    Measures step(const Lanes& alpha) override { return inner_->step(alpha); }
    Lanes direction_mass() override { return inner_->direction_mass(); }

    void finish(Span<const SideView> sides) override {
      inner_->finish(sides);
      for (const SideView& side : sides) rescale(team_, balanced_, side);
    }

   private:
    const Team& team_;
    const Balanced& balanced_;
    std::unique_ptr<KrylovSpace> inner_;
  };

  std::unique_ptr<const Balanced> balanced_;
  /// It refers to the balanced system.
  std::unique_ptr<const Approximation> inner_;
};

}  // namespace lgrass::detail
