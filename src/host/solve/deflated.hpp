// A null vector that had to be found is not quite null, and a preconditioner would swell what is
// left along it until that drowned the rest. So it is taken out in every iteration.
#pragma once

#include "host/linear/row_space.hpp"
#include "host/solve/system/system.hpp"

namespace lgrass::detail {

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

}  // namespace lgrass::detail
