#include "host/multilevel/cycle_plan.hpp"

#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {
namespace {

// The finest level that is small enough, and whose columns take a small share of the set-up.
std::optional<std::size_t> affordable_dense_depth(const std::vector<LevelCost>& levels,
                                                  const std::vector<bool>& is_visited_twice) {
  constexpr std::size_t kMostNodes = 1024;
  const std::size_t allowed = 1'000'000 + 10 * levels[0].pass;
  std::optional<std::size_t> chosen;
  std::size_t correction = 0;
  for (std::size_t depth = levels.size() - 1; depth > 0; --depth) {
    correction = (is_visited_twice[depth] ? 2 : 1) * (levels[depth].pass + correction);
    if (levels[depth].nodes > kMostNodes || levels[depth].nodes * correction > allowed) break;
    chosen = depth;
  }
  return chosen;
}

}  // namespace

CyclePlan::CyclePlan(const std::vector<LevelCost>& levels, Layout layout, double scaled_condition)
    : is_visited_twice(levels.size()) {
  // A level is visited twice only while the cost of the whole cycle stays linear.
  auto allowed = static_cast<double>(levels[0].pass);
  for (std::size_t depth = 1; depth < levels.size(); ++depth) {
    allowed *= 0.8;
    is_visited_twice[depth] = 2 * static_cast<double>(levels[depth].pass) < allowed;
    if (is_visited_twice[depth]) allowed /= 2;
  }
  if (layout == Layout::host) return;
  if (scaled_condition < DenseCorrection::kMostCondition)
    dense_depth = affordable_dense_depth(levels, is_visited_twice);
  // On a GPU a visit to a small level costs its launches, and the last two levels have most of the
  // visits. So one level near the end gives up its second visit, which costs at most about one
  // iteration of CG. Doing that on two levels would cost many more.
  const std::size_t end = dense_depth.value_or(levels.size() - 1);
  if (end > 2) is_visited_twice[std::max<std::size_t>(end - 2, 2)] = false;
}

}  // namespace lgrass::detail
