// The order of step 3, for stages that only compare.
//
// Where all weights are equal, effectiveness depends on a degree and a sum of hops alone, and takes
// few values. They are computed once and numbered in order, equal values alike. A key is then a
// look-up with no division, and its upper half decides every comparison.
#pragma once

#include "host/contest/tree/effectiveness.hpp"

namespace lgrass::detail {

/// Plain pointers, for a hot loop to copy into registers.
struct OrderView {
  EffectivenessView values;
  /// At row_of[degree] + hops. Null if the values are not numbered.
  const std::uint32_t* numbers = nullptr;
  const std::uint32_t* row_of = nullptr;

  /// The lower half of every key is zero.
  bool has_short_keys() const { return numbers != nullptr; }

  /// Ascending keys, with ties in edge order, are the order.
  std::uint64_t key(std::size_t edge) const {
    if (!has_short_keys()) return values.key(edge);
    const NodeTerms u = values.terms[values.ends[edge].u];
    const NodeTerms v = values.terms[values.ends[edge].v];
    return std::uint64_t{numbers[row_of[std::max(u.degree, v.degree)] + u.hops + v.hops]} << 32;
  }
};

class EffectivenessOrder {
 public:
  EffectivenessOrder() = default;
  EffectivenessOrder(const Team& team, const GraphData& graph, const EffectivenessView& values);

  const OrderView& view() const { return view_; }

 private:
  Array<std::uint32_t> row_of_;
  Array<std::uint32_t> numbers_;
  OrderView view_{};
};

}  // namespace lgrass::detail
