// Preconditioners that wrap another one.
#pragma once

#include "host/linear/row_space.hpp"
#include "host/solve/system/balancing.hpp"

namespace lgrass::detail {

/// A computed null vector is inexact, and the preconditioner would amplify the residual along it
/// until that dominated. So it is projected out in every iteration.
class Deflated final : public ApproximateInverse {
 public:
  Deflated(const System& system, std::unique_ptr<const ApproximateInverse> inner)
      : system_(system), inner_(std::move(inner)) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    return row_space(team, system_.laplacian, lanes, [this, &team](auto* z) {
      system_.components.project(team, z);
      inner_->apply_block(team, views_of(z));
      system_.components.project(team, z);
    });
  }

  void apply_block(const Team& team, Span<const VectorView> vectors) const override {
    inner_->apply_block(team, vectors);
  }

  const DeviceHierarchy* on_device() const override { return inner_->on_device(); }

 private:
  const System& system_;
  std::unique_ptr<const ApproximateInverse> inner_;
};

/// For a matrix A, from a preconditioner of S A S. Its CG runs on that matrix, so the measures are
/// in that one's units.
class Rescaled final : public ApproximateInverse {
 public:
  Rescaled(std::unique_ptr<const Balanced> balanced,
           std::unique_ptr<const ApproximateInverse> inner)
      : balanced_(std::move(balanced)), inner_(std::move(inner)) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    return std::make_unique<Space>(team, *balanced_, inner_->space(team, lanes));
  }

  void apply_block(const Team& team, Span<const VectorView> vectors) const override {
    for (const VectorView& view : vectors) rescale(team, *balanced_, view);
    inner_->apply_block(team, vectors);
    for (const VectorView& view : vectors) rescale(team, *balanced_, view);
  }

  double attainable_energy() const override { return inner_->attainable_energy(); }
  const DeviceHierarchy* on_device() const override { return inner_->on_device(); }

 private:
  static void rescale(const Team& team, const Balanced& balanced, VectorView view) {
    team.for_each(balanced.scale.size(),
                  [&](std::size_t row) { view.values[row * view.stride] *= balanced.scale[row]; });
  }

  class Space final : public KrylovSpace {
   public:
    Space(const Team& team, const Balanced& balanced, std::unique_ptr<KrylovSpace> inner)
        : team_(team), balanced_(balanced), inner_(std::move(inner)) {}

    void start(Span<const VectorView> rhs, CgLanes& lanes) override {
      std::vector<Array<double>> copies;
      std::vector<VectorView> views;
      for (const VectorView& view : rhs) {
        Array<double>& copy = copies.emplace_back(balanced_.scale.size());
        team_.for_each(copy.size(), [&](std::size_t row) {
          copy[row] = balanced_.scale[row] * view.values[row * view.stride];
        });
        views.push_back({copy.data(), 1, view.scale});
      }
      inner_->start(views, lanes);
    }

    void precondition(CgLanes& lanes) override { inner_->precondition(lanes); }
    void advance(const StepRule& rule, CgLanes& lanes) override { inner_->advance(rule, lanes); }
    Lanes direction_mass() override { return inner_->direction_mass(); }

    void finish(Span<const VectorView> rhs) override {
      inner_->finish(rhs);
      for (const VectorView& view : rhs) rescale(team_, balanced_, view);
    }

   private:
    const Team& team_;
    const Balanced& balanced_;
    std::unique_ptr<KrylovSpace> inner_;
  };

  std::unique_ptr<const Balanced> balanced_;
  /// It refers to the balanced system.
  std::unique_ptr<const ApproximateInverse> inner_;
};

}  // namespace lgrass::detail
