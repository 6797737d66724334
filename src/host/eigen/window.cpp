#include "host/eigen/window.hpp"

#include <algorithm>
#include <numeric>

namespace lgrass::detail {

double Window::error(std::size_t index) const {
  const RitzValue& own = ritz[index];
  const double far = index < wanted ? beyond() : ritz.back().value;
  const double gap = far > own.value ? 1 - own.value / far : 0;
  return own.misfit < gap * gap ? own.misfit / gap : std::sqrt(own.misfit);
}

double Window::goal(std::size_t index) const {
  if (index >= wanted + kGuards) return HUGE_VAL;
  // Values that doubles cannot resolve need only stay as small as they are.
  constexpr double kLoosest = 0.1;
  const RitzValue& own = ritz[index];
  if (own.value < own.floor) return kLoosest;
  const double distance = index < wanted ? 0 : 1 - ritz[wanted - 1].value / own.value;
  return std::max(tolerance, kLoosest * distance);
}

double Window::worst_ratio() const {
  double worst = 0;
  for (std::size_t index = 0; index < kSize; ++index) {
    const double ratio = error(index) / goal(index);
    worst = ratio <= worst ? worst : std::isnan(ratio) ? HUGE_VAL : ratio;
  }
  return worst;
}

std::array<std::size_t, Window::kSize> Window::by_need() const {
  std::array<std::size_t, kSize> order{};
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return error(a) / goal(a) > error(b) / goal(b);
  });
  std::sort(order.begin(), order.begin() + kSize / 2);
  std::sort(order.begin() + kSize / 2, order.end());
  return order;
}

}  // namespace lgrass::detail
