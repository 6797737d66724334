#include "host/factor/supernodal/schedule.hpp"

namespace lgrass::detail {
namespace {

struct Load {
  const Group* group;
  /// In entries of panels, times their heights.
  double all = 0;
  double in_tiles = 0;
};

Load load_of(const Analysis& analysis, const Group& group) {
  Load load{&group};
  for (std::size_t index = group.supernodes.begin; index < group.supernodes.end; ++index) {
    const Supernode& own = analysis.supernodes[index];
    const auto height = static_cast<double>(own.height());
    load.all += own.width * height * height;
    if (tiles_of(own.height()) > 1) load.in_tiles += own.width * height * height;
  }
  return load;
}

}  // namespace

void run_level(const Team& team, const Analysis& analysis, std::size_t level,
               FunctionRef<void(const Group&, const Crew&)> work) {
  // Only the caller's thread sees a stop, so no other may be alone with more than this.
  constexpr double kMostUnstoppable = 5e9;
  std::vector<Load> loads;
  double total = 0;
  for (const Group& group : analysis.groups_of(level))
    total += loads.emplace_back(load_of(analysis, group)).all;
  std::sort(loads.begin(), loads.end(), [](const Load& a, const Load& b) { return a.all > b.all; });
  const double fair_share =
      std::min(total / static_cast<double>(2 * team.size()), kMostUnstoppable);
  std::vector<const Group*> apart;
  for (const Load& load : loads) {
    if (load.all > fair_share && 2 * load.in_tiles > load.all) {
      work(*load.group, {team, 0});
    } else {
      apart.push_back(load.group);
    }
  }
  const Team alone = Team::alone().with(team.simd());
  team.for_tasks(apart.size(), [&](std::size_t index, std::size_t worker) {
    work(*apart[index], {alone, worker});
  });
}

}  // namespace lgrass::detail
