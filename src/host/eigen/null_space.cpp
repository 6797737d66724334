#include "host/eigen/null_space.hpp"

namespace lgrass::detail {

NullSpace::NullSpace(const Pencil& pencil, const Parts& parts)
    : pencil_(pencil),
      parts_(parts),
      masses_(parts.sums<double>(pencil.team,
                                 [&](double& sum, std::size_t node) { sum += pencil.mass[node]; })),
      ranks_(parts.count()),
      tails_(parts.count() + 1),
      by_rank_(parts.count()) {
  std::iota(by_rank_.begin(), by_rank_.end(), 0);
  std::stable_sort(by_rank_.begin(), by_rank_.end(),
                   [&](std::size_t a, std::size_t b) { return masses_[a] > masses_[b]; });
  for (std::size_t rank = by_rank_.size(); rank-- > 0;) {
    ranks_[by_rank_[rank]] = rank;
    tails_[rank] = tails_[rank + 1] + masses_[by_rank_[rank]];
  }
}

std::vector<Tall> NullSpace::indicators() const {
  std::vector<Tall> blocks;
  while (kMostLanes * blocks.size() < parts_.count())
    blocks.push_back(pencil_.team.filled(pencil_.size(), Lanes{}));
  pencil_.team.for_each(pencil_.size(), [&](std::size_t node) {
    const std::size_t part = parts_.of(node);
    blocks[part / kMostLanes][node][part % kMostLanes] = 1 / std::sqrt(masses_[part]);
  });
  return blocks;
}

void NullSpace::write_contrast(std::size_t number, const LocalOrder& local,
                               Span<double> vector) const {
  const double own = std::sqrt(masses_[by_rank_[number]]);
  const double rest = std::sqrt(tails_[number + 1]);
  const double both = std::sqrt(tails_[number]);
  pencil_.team.for_each(vector.size(), [&](std::size_t node) {
    const std::size_t rank = ranks_[parts_.of(node)];
    vector[local.given_node(node)] = rank < number    ? 0
                                     : rank == number ? rest / both / own
                                                      : -own / both / rest;
  });
}

}  // namespace lgrass::detail
