// The arithmetic of the result, written once for the host and the device. Each expression is
// evaluated left to right with no fused multiply-add; the build sets the flags for that.
#pragma once

#include <cstdint>

#include "host/runtime/portable.hpp"

namespace lgrass::detail {

/// What effectiveness needs of a node, side by side for one random access.
struct alignas(8) NodeTerms {
  std::uint32_t hops;
  std::uint32_t degree;
};

/// `logs[d]` is the host's log(d): a GPU's log rounds differently.
LGRASS_HOST_DEVICE inline double effectiveness(double weight, NodeTerms u, NodeTerms v,
                                               const double* logs) {
  return weight * logs[larger(u.degree, v.degree)] / static_cast<double>(u.hops + v.hops);
}

/// The weight times the tree's resistance between the ends, from their resistances to the root.
/// With `at_lca` 0 it is an upper bound on the score, since rounding keeps the order of numbers.
LGRASS_HOST_DEVICE inline double score(double weight, double at_u, double at_v, double at_lca) {
  return weight * (at_u + at_v - 2 * at_lca);
}

}  // namespace lgrass::detail
