// Cutting a strict order on edges into stretches, and sorting one.
#pragma once

#include "device/primitives/select.cuh"
#include "device/primitives/thrust.cuh"
#include "host/contest/rank/rank_samples.hpp"

namespace lgrass::detail {

/// An Order has, on the device: has(edge), and for such an edge key(edge) and tie_key(edge).
template <class Order>
__device__ Rank rank_in(const Order& order, EdgeId edge) {
  return {order.key(edge), order.tie_key(edge), edge};
}

template <class Order>
struct SampleOf {
  Order order;
  std::uint64_t edges;
  /// Steps of the golden ratio spread evenly, and fall in with no lattice's rows.
  __device__ Rank operator()(std::size_t i) const {
    const auto edge = static_cast<EdgeId>(__umul64hi((i + 1) * 0x9e3779b97f4a7c15, edges));
    return order.has(edge) ? rank_in(order, edge) : Rank{0, 0, ~EdgeId{0}};
  }
};

template <class Order>
struct IsInStretch {
  Order order;
  const std::uint32_t* ceilings;
  bool is_first;
  Rank after;
  Rank up_to;

  __device__ bool operator()(std::size_t i) const {
    const std::uint32_t own = ceilings[i];
    const std::uint32_t least = is_first ? 0 : ceiling_of(after.key);
    const std::uint32_t most = ceiling_of(up_to.key);
    if (own != least && own != most) return least < own && own < most;
    const Rank rank = rank_in(order, static_cast<EdgeId>(i));
    return (is_first || after < rank) && !(up_to < rank);
  }
};

/// It keeps 32 bits of each edge's key, which decide for all but those at a stretch's two ends.
template <class Order>
class Stretches {
 public:
  /// The order has `members` of the edges. `ceilings` is by edge, and kNoCeiling for the others.
  Stretches(Bus& bus, const Order& order, Indices ceilings, std::size_t members)
      : bus_(bus),
        order_(order),
        members_(members),
        left_(members),
        ceilings_(std::move(ceilings)) {}

  bool is_exhausted() const { return left_ == 0; }
  const std::uint32_t* ceilings() const { return ceilings_.data(); }

  /// About the next `wanted` edges of the order, ascending by id. It may be empty.
  /// `deviations` is the margin of RankSamples.
  Indices next(std::size_t wanted, double deviations = 2) {
    if (wanted < left_ && is_first_) draw_samples();
    const Rank up_to =
        wanted < left_ ? samples_.next_threshold(wanted, members_, deviations) : kPastAllRanks;
    const IsInStretch<Order> is_in{order_, ceilings(), std::exchange(is_first_, false),
                                   std::exchange(after_, up_to), up_to};
    Indices edges = indices_where(bus_, ceilings_.size(), is_in, kActivity);
    if (edges.size() > left_ || (up_to.edge == kPastAllRanks.edge && edges.size() != left_))
      throw DeviceError("the GPU lost count of the edges");
    left_ -= edges.size();
    return edges;
  }

 private:
  static constexpr const char* kActivity = "selecting edges";

  void draw_samples() {
    std::vector<Rank> drawn(RankSamples::draws_for(ceilings_.size()));
    bus_.fetch(tabulated<Rank>(bus_.gpu(), drawn.size(), SampleOf<Order>{order_, ceilings_.size()},
                               kActivity)
                   .data(),
               Span<Rank>(drawn));
    for (const Rank& sample : drawn) {
      if (sample.edge != kPastAllRanks.edge) samples_.add(sample);
    }
  }

  Bus& bus_;
  Order order_;
  std::size_t members_;
  std::size_t left_;
  Indices ceilings_;
  RankSamples samples_;
  bool is_first_ = true;
  Rank after_{};
};

/// Five passes of eight bits leave 28 of a double's fraction, in which few keys tie.
inline constexpr int kUnsortedBits = 24;

// Lanes pass their keys to their neighbours by shuffles, which synchronise the lanes that they
// name. The mask names exactly those that have an item, and selection calls this in each of them.
struct IsTied {
  const std::uint64_t* keys;
  std::size_t count;

  __device__ bool operator()(std::size_t i) const {
    const unsigned lane = i % kWarp;
    const unsigned lanes = smaller<std::size_t>(count - (i - lane), kWarp);
    const unsigned mask = kAllLanes >> (kWarp - lanes);
    const unsigned long long own = keys[i] >> kUnsortedBits;
    const unsigned long long before = __shfl_sync(mask, own, lane > 0 ? lane - 1 : 0);
    const unsigned long long after = __shfl_sync(mask, own, smaller(lane + 1, lanes - 1));
    return (i > 0 && own == (lane > 0 ? before : keys[i - 1] >> kUnsortedBits)) ||
           (i + 1 < count && own == (lane + 1 < lanes ? after : keys[i + 1] >> kUnsortedBits));
  }
};

/// By key, then by tie key, and then as they came. Only the items whose keys nearly tie are sorted
/// by all of that. tie_keys(values) gives those of some values, and is null where there are none.
template <class TieKeys>
Indices sorted_values(Bus& bus, DeviceKeys items, const TieKeys& tie_keys) {
  Gpu& gpu = bus.gpu();
  const std::size_t count = items.keys.size();
  if (count < 2) return std::move(items.values);
  sort_by_key(gpu, items, kUnsortedBits);
  const Indices places = indices_where(bus, count, IsTied{items.keys.data(), count}, "sorting");
  if (places.size() == 0) return std::move(items.values);
  DeviceKeys tied;
  tied.values = copy_of(gpu, places);
  if constexpr (!std::is_null_pointer_v<TieKeys>) {
    tied.keys = tie_keys(gathered(gpu, items.values, places));
    sort_by_key(gpu, tied);
    tied.keys = {};
  }
  tied.keys = gathered(gpu, items.keys, tied.values);
  items.keys = {};
  sort_by_key(gpu, tied);
  scatter(gpu, gathered(gpu, items.values, tied.values), places, items.values);
  return std::move(items.values);
}

}  // namespace lgrass::detail
