// On a singular component, a right-hand side must be orthogonal to the null vector.
#pragma once

#include "host/solve/system/system.hpp"

namespace lgrass::detail {

struct RightHandSide {
  /// The caller's numbers, which show their precision.
  Span<const double> given;
  /// The same in the cover's numbering, divided by `scale` and by the system's sign.
  Span<const double> covered;
  double scale;
  /// The largest entry of the whole, if this is only one band of it.
  double largest_elsewhere;
  std::string name;
};

/// A part along a null vector that is more than rounding, but small beside other components.
struct Inconsistency {
  /// Empty if there is none.
  std::string note;
  /// The rows of components whose ground may have been lost in the rounding of their diagonal.
  std::vector<NodeId> ungrounded;
};

/// Throws InputError if that part is more than rounding and the tolerance allow.
Inconsistency require_solution(const Team& team, const System& system, const RightHandSide& b,
                               double tolerance);

}  // namespace lgrass::detail
