// The sixteen least Ritz values of LOBPCG, and what is known of their errors.
//
// Up to eight are wanted. A value is only as good as its distance from the eigenvalues whose
// vectors are missing, so the next four are guards: each must be near enough to an eigenvalue that
// it cannot still sink below the wanted ones. Each step works on the eight that are furthest from
// their goals.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace lgrass::detail {

struct RitzValue {
  double value = 0;
  /// As in Misfits. 1 stands for unknown.
  double misfit = 1;
  double floor = 0;
};

struct Window {
  static constexpr std::size_t kSize = 16;
  static constexpr std::size_t kGuards = 4;

  /// The last guard's value.
  double beyond() const { return ritz[wanted + kGuards - 1].value; }
  /// Estimated, and relative to the value. It is the lesser of two bounds: one that always holds,
  /// and Kato and Temple's, which needs a gap.
  double error(std::size_t index) const;
  /// The error that is allowed.
  double goal(std::size_t index) const;
  /// The largest error over its goal.
  double worst_ratio() const;
  /// The indices: first the eight that most need work, and then the others. Both ascend.
  std::array<std::size_t, kSize> by_need() const;

  std::size_t wanted;
  double tolerance;
  /// Ascending.
  std::array<RitzValue, kSize> ritz = {};
};

}  // namespace lgrass::detail
