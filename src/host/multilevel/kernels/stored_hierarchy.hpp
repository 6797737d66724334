// A hierarchy in one precision, and the kernels that apply it.
#pragma once

#include <atomic>

#include "host/multilevel/kernels/sliced_space.hpp"

LGRASS_BEGIN_KERNELS

template <class Weight>
class StoredHierarchy final : public ApproximateInverse {
 public:
  explicit StoredHierarchy(std::shared_ptr<const Levels<Weight>> all) : all_(std::move(all)) {}

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t lanes) const override {
    if (lanes == 1) return std::make_unique<SlicedSpace<Weight, 1>>(team, *all_);
    if constexpr (std::is_same_v<Weight, float>) {
      if (lanes == 2) return std::make_unique<SlicedSpace<Weight, 2>>(team, *all_);
    }
    return std::make_unique<SlicedSpace<Weight, kMostLanes>>(team, *all_);
  }

  void apply_block(const Team& team, Span<const VectorView> vectors) const override {
    vectors.size() == 1 ? one_.apply(team, *all_, vectors) : several_.apply(team, *all_, vectors);
  }

  void apply_roughly(const Team& team, Span<const VectorView> vectors) const override {
    rough_.apply(team, *all_, vectors);
  }

  double attainable_energy() const override {
    return std::is_same_v<Weight, float> ? 1e-10 : ApproximateInverse::attainable_energy();
  }

 private:
  template <class Real, std::size_t kLanes>
  class KeptCycle {
   public:
    ~KeptCycle() { delete spare_.load(); }

    void apply(const Team& team, const Levels<Weight>& all, Span<const VectorView> vectors) const {
      std::unique_ptr<Work> cycle(spare_.exchange(nullptr));
      if (!cycle) cycle = std::make_unique<Work>(all);
      all.template to_rows<kLanes>(team, vectors, cycle->input());
      cycle->run(team);
      all.template from_rows<kLanes>(team, cycle->output(), vectors);
      delete spare_.exchange(cycle.release());
    }

   private:
    using Work = Cycle<Weight, Real, kLanes>;

    /// The work vectors of the last call, since fresh pages cost as much as the cycle. It is an
    /// owning pointer without a lock, which a child of fork() could inherit in the locked state.
    mutable std::atomic<Work*> spare_{nullptr};
  };

  std::shared_ptr<const Levels<Weight>> all_;
  /// Vectors of doubles keep the map linear and symmetric to a double's rounding.
  KeptCycle<double, 1> one_;
  KeptCycle<double, kMostLanes> several_;
  KeptCycle<Weight, kMostLanes> rough_;
};

template <class Weight>
std::unique_ptr<ApproximateInverse> cycle_over(std::shared_ptr<const Levels<Weight>> all) {
  return std::make_unique<StoredHierarchy<Weight>>(std::move(all));
}

template std::unique_ptr<ApproximateInverse> cycle_over(std::shared_ptr<const Levels<float>>);
template std::unique_ptr<ApproximateInverse> cycle_over(std::shared_ptr<const Levels<double>>);

LGRASS_END_KERNELS
