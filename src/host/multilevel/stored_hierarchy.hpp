// A hierarchy in one precision. Each is compiled in a file of its own, since the kernels take long.
#pragma once

#include <atomic>

#include "host/multilevel/hierarchy.hpp"
#include "host/multilevel/sliced_space.hpp"

namespace lgrass::detail {

template <class Weight>
class StoredHierarchy final : public Hierarchy {
 public:
  StoredHierarchy(Levels<Weight> all, Simd simd);
  ~StoredHierarchy() override { delete spare_.load(); }

  std::unique_ptr<KrylovSpace> space(const Team& team, std::size_t sides) const override;
  void apply(const Team& team, double* vector) const override;
  double reach() const override { return has_floats ? 1e-10 : Approximation::reach(); }

 private:
  // Vectors of doubles keep the map linear and symmetric to a double's rounding.
  using ExactCycle = Cycle<Weight, double, 1>;

  Levels<Weight> all_;
  Simd simd_;
  /// The vectors of the last apply(), since fresh pages cost as much as the cycle.
  /// It is owned. A lock around it could be left held in a child of fork().
  mutable std::atomic<ExactCycle*> spare_{nullptr};
};

template <class Weight>
StoredHierarchy<Weight>::StoredHierarchy(Levels<Weight> all, Simd simd)
    : all_(std::move(all)), simd_(simd) {
  has_floats = std::is_same_v<Weight, float>;
}

template <class Weight>
std::unique_ptr<KrylovSpace> StoredHierarchy<Weight>::space(const Team& team,
                                                            std::size_t sides) const {
  if (sides == 1) return std::make_unique<SlicedSpace<Weight, 1>>(team, simd_, all_);
  return std::make_unique<SlicedSpace<Weight, kMostLanes>>(team, simd_, all_);
}

template <class Weight>
void StoredHierarchy<Weight>::apply(const Team& team, double* vector) const {
  std::unique_ptr<ExactCycle> cycle(spare_.exchange(nullptr));
  if (!cycle) cycle = std::make_unique<ExactCycle>(simd_, all_);
  team.for_each(all_.node_at.size(), [&, b = cycle->input()](std::size_t row) {
    const NodeId node = all_.node_at[row];
    b[row] = node == kNoNode ? 0 : all_.root_of_scale * vector[node];
  });
  cycle->run(team);
  team.for_each(all_.node_at.size(), [&, x = cycle->output()](std::size_t row) {
    const NodeId node = all_.node_at[row];
    if (node != kNoNode) vector[node] = all_.root_of_scale * x[row];
  });
  delete spare_.exchange(cycle.release());
}

extern template class StoredHierarchy<float>;
extern template class StoredHierarchy<double>;

}  // namespace lgrass::detail
