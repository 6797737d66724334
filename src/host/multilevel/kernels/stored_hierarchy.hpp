// A hierarchy in one precision, and the kernels that apply it.
#pragma once

#include <atomic>

#include "host/multilevel/kernels/sliced_space.hpp"

LGRASS_BEGIN_KERNELS

template <class Weight>
class StoredHierarchy final : public ApproximateInverse {
 public:
  explicit StoredHierarchy(Levels<Weight> all) : all_(std::move(all)) {}
  ~StoredHierarchy() override { delete spare_.load(); }

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    if (lanes == 1) return std::make_unique<SlicedSpace<Weight, 1>>(team, all_);
    return std::make_unique<SlicedSpace<Weight, kMostLanes>>(team, all_);
  }

  void apply(const Team& team, double* vector) const override {
    std::unique_ptr<ExactCycle> cycle(spare_.exchange(nullptr));
    if (!cycle) cycle = std::make_unique<ExactCycle>(all_);
    all_.to_rows(team, vector, cycle->input());
    cycle->run(team);
    all_.from_rows(team, cycle->output(), vector);
    delete spare_.exchange(cycle.release());
  }

  double attainable_energy() const override {
    return std::is_same_v<Weight, float> ? 1e-10 : ApproximateInverse::attainable_energy();
  }

 private:
  // Vectors of doubles keep the map linear and symmetric to a double's rounding.
  using ExactCycle = Cycle<Weight, double, 1>;

  Levels<Weight> all_;
  /// The work vectors of the last apply(), since fresh pages cost as much as the cycle. It is an
  /// owning pointer without a lock, which a child of fork() could inherit in the locked state.
  mutable std::atomic<ExactCycle*> spare_{nullptr};
};

template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_over(Levels<Weight> all) {
  return std::make_unique<StoredHierarchy<Weight>>(std::move(all));
}

template std::unique_ptr<ApproximateInverse> cycle_over(Levels<float>);
template std::unique_ptr<ApproximateInverse> cycle_over(Levels<double>);

LGRASS_END_KERNELS
