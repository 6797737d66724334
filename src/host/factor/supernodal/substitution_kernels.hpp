// Forward and backward substitution, level by level.
//
// Going forward, groups of one level would all subtract from the same later rows. So each collects
// that in its own slots, which are added in a fixed order when the level is done.
#pragma once

#include "host/factor/supernodal/substitution.hpp"
#include "host/linear/kernel_target.hpp"

LGRASS_BEGIN_KERNELS

template <std::size_t kLanes>
class Substitution {
 public:
  Substitution(const SupernodalLdl& ldl, Block<kLanes>* x)
      : ldl_(ldl), analysis_(*ldl.analysis), x_(reinterpret_cast<Value*>(x)) {}

  __attribute__((flatten)) void forward(const Group& group) const {
    std::fill(slots() + group.slots.begin, slots() + group.slots.end, Value{});
    std::vector<double> front;
    for (std::size_t index = group.supernodes.begin; index < group.supernodes.end; ++index)
      forward(analysis_.supernodes[index], front);
  }

  void add_slots(const Group& group) const {
    for (std::size_t slot = group.slots.begin; slot < group.slots.end; ++slot)
      x_[analysis_.row_of_slot[slot]] += slots()[slot];
  }

  __attribute__((flatten)) void backward(const Group& group) const {
    for (std::size_t slot = group.slots.begin; slot < group.slots.end; ++slot)
      slots()[slot] = x_[analysis_.row_of_slot[slot]];
    std::vector<double> front;
    for (std::size_t index = group.supernodes.end; index-- > group.supernodes.begin;)
      backward(analysis_.supernodes[index], front);
  }

 private:
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute of an alias.
  typedef double Quad __attribute__((vector_size(32), aligned(8)));

  struct Four {
    Quad all;

    Four& operator+=(const Four& other) { return *this = {all + other.all}; }
    Four& operator-=(const Four& other) { return *this = {all - other.all}; }
    Four operator*(double factor) const { return {factor * all}; }
  };
  struct Eight {
    Quad low;
    Quad high;

    Eight& operator+=(const Eight& other) { return *this = {low + other.low, high + other.high}; }
    Eight& operator-=(const Eight& other) { return *this = {low - other.low, high - other.high}; }
    Eight operator*(double factor) const { return {factor * low, factor * high}; }
  };
  using Value =
      std::conditional_t<kLanes == 1, double, std::conditional_t<kLanes == 4, Four, Eight>>;

  /// So many columns are taken in one pass over the rows.
  static constexpr std::size_t kStrip = 4;

  static Quad load(const double* first) { return *reinterpret_cast<const Quad*>(first); }
  Value* slots() const { return x_ + analysis_.size(); }

  // One lane of a wide panel is worth a dense copy of its rows, which vector instructions can take.
  static bool has_dense_front(const Supernode& own) { return kLanes == 1 && own.width > kStrip; }

  template <class Body>
  static void with_width(std::size_t width, const Body& body) {
    switch (width) {
      case 1: return body(std::integral_constant<std::size_t, 1>());
      case 2: return body(std::integral_constant<std::size_t, 2>());
      case 3: return body(std::integral_constant<std::size_t, 3>());
      default: return body(std::integral_constant<std::size_t, kStrip>());
    }
  }

  // row(i) -= L(i, :) solved, for the first `count` rows of a strip.
  template <std::size_t kWidth, class Row>
  static void subtract_strip(const double* __restrict entries, std::size_t stride,
                             std::size_t count, const std::array<Value, kWidth>& solved,
                             const Row& row) {
    for (std::size_t i = 0; i < count; ++i) {
      Value sum = solved[0] * entries[i];
      for (std::size_t p = 1; p < kWidth; ++p) sum += solved[p] * entries[p * stride + i];
      row(i) -= sum;
    }
  }

  // sums -= L' row, over the first `count` rows of a strip.
  template <std::size_t kWidth, class Row>
  static void subtract_products(const double* entries, std::size_t stride, std::size_t count,
                                std::array<Value, kWidth>& sums, const Row& row) {
    Value partial[kWidth] = {};
    for (std::size_t i = 0; i < count; ++i) {
      const Value& known = row(i);
      for (std::size_t p = 0; p < kWidth; ++p) partial[p] += known * entries[p * stride + i];
    }
    for (std::size_t p = 0; p < kWidth; ++p) sums[p] -= partial[p];
  }

  template <std::size_t kWidth>
  static void subtract_dense_products(const double* entries, std::size_t stride, std::size_t count,
                                      std::array<double, kWidth>& sums, const double* known) {
    Quad partial[kWidth] = {};
    std::size_t i = 0;
    for (; i + 4 <= count; i += 4) {
      for (std::size_t p = 0; p < kWidth; ++p)
        partial[p] += load(known + i) * load(entries + p * stride + i);
    }
    for (std::size_t p = 0; p < kWidth; ++p)
      sums[p] -= (partial[p][0] + partial[p][1]) + (partial[p][2] + partial[p][3]);
    subtract_products(entries + i, stride, count - i, sums,
                      [&](std::size_t row) -> const Value& { return known[i + row]; });
  }

  void forward(const Supernode& own, std::vector<double>& front) const {
    const DenseBlock panel = ldl_.panel_of(own);
    const NodeId* const places = analysis_.places.data() + own.first_row;
    Value* const x = x_;
    Value* const top = x + own.first_column;
    const bool is_dense = has_dense_front(own);
    if (is_dense) front.assign(own.below, 0);
    for (std::size_t first = 0; first < own.width; first += kStrip) {
      with_width(own.width - first, [&](auto width) {
        const double* const strip = panel.column(first);
        std::array<Value, width> solved;
        for (std::size_t p = 0; p < width; ++p) {
          solved[p] = top[first + p];
          for (std::size_t q = 0; q < p; ++q) solved[p] -= solved[q] * panel(first + p, first + q);
          top[first + p] = solved[p] * ldl_.inverse_pivots[own.first_column + first + p];
        }
        const std::size_t next = first + width;
        subtract_strip(strip + next, panel.stride, own.width - next, solved,
                       [rest = top + next](std::size_t i) -> Value& { return rest[i]; });
        if constexpr (kLanes == 1) {
          if (is_dense) {
            return subtract_strip(
                strip + own.width, panel.stride, own.below, solved,
                [rows = front.data()](std::size_t i) -> Value& { return rows[i]; });
          }
        }
        subtract_strip(strip + own.width, panel.stride, own.below, solved,
                       [=](std::size_t i) -> Value& { return x[places[i]]; });
      });
    }
    if constexpr (kLanes == 1) {
      for (std::size_t i = 0; is_dense && i < own.below; ++i) x[places[i]] += front[i];
    }
  }

  void backward(const Supernode& own, std::vector<double>& front) const {
    const DenseBlock panel = ldl_.panel_of(own);
    const NodeId* const places = analysis_.places.data() + own.first_row;
    Value* const x = x_;
    Value* const top = x + own.first_column;
    const bool is_dense = has_dense_front(own);
    if constexpr (kLanes == 1) {
      if (is_dense && front.size() < own.height()) front.resize(own.height());
      for (std::size_t i = 0; is_dense && i < own.below; ++i) front[own.width + i] = x[places[i]];
    }
    for (std::size_t first = round_up(own.width, kStrip); first > 0;) {
      first -= kStrip;
      with_width(own.width - first, [&](auto width) {
        const double* const strip = panel.column(first);
        const std::size_t next = first + width;
        std::array<Value, width> sums;
        for (std::size_t p = 0; p < width; ++p) sums[p] = top[first + p];
        if (!is_dense) {
          subtract_products(strip + own.width, panel.stride, own.below, sums,
                            [=](std::size_t i) -> const Value& { return x[places[i]]; });
          subtract_products(strip + next, panel.stride, own.width - next, sums,
                            [rest = top + next](std::size_t i) -> const Value& { return rest[i]; });
        } else if constexpr (kLanes == 1) {
          subtract_dense_products(strip + next, panel.stride, own.width + own.below - next, sums,
                                  front.data() + next);
        }
        for (std::size_t p = width; p-- > 0;) {
          for (std::size_t q = p + 1; q < width; ++q)
            sums[p] -= sums[q] * panel(first + q, first + p);
          top[first + p] = sums[p];
          if constexpr (kLanes == 1) {
            if (is_dense) front[first + p] = sums[p];
          }
        }
      });
    }
  }

  const SupernodalLdl& ldl_;
  const Analysis& analysis_;
  Value* x_;
};

template <std::size_t kLanes>
void substitute(const Team& team, const SupernodalLdl& ldl, Block<kLanes>* x) {
  const Substitution<kLanes> substitution(ldl, x);
  const Analysis& analysis = *ldl.analysis;
  for (std::size_t level = 0; level < analysis.levels(); ++level) {
    const Span<const Group> groups = analysis.groups_of(level);
    team.for_local_tasks(groups.size(), [&](std::size_t index, std::size_t /*worker*/) {
      substitution.forward(groups[index]);
    });
    for (const Group& group : groups) substitution.add_slots(group);
  }
  for (std::size_t level = analysis.levels(); level-- > 0;) {
    const Span<const Group> groups = analysis.groups_of(level);
    team.for_local_tasks(groups.size(), [&](std::size_t index, std::size_t /*worker*/) {
      substitution.backward(groups[index]);
    });
  }
}

template void substitute(const Team&, const SupernodalLdl&, Block<1>*);
template void substitute(const Team&, const SupernodalLdl&, Block<4>*);
template void substitute(const Team&, const SupernodalLdl&, Block<8>*);

LGRASS_END_KERNELS
