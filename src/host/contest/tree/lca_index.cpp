#include "host/contest/tree/lca_index.hpp"

namespace lgrass::detail {
namespace {

constexpr Place kNoPlace = ~Place{0};

Lineal index_block(const TreeNode* nodes, Range block, LcaEntry* entries) {
  Lineal least = ~Lineal{0};
  for (std::size_t place = block.begin; place < block.end; ++place) {
    const Place parent = nodes[place].parent;
    least = std::min(least, Lineal{parent} << 32 | ~static_cast<Place>(place));
    entries[place] = {parent, 0, static_cast<Place>(least >> 32), kNoPlace};
    // A parent outside the block reads the zero just written, with no branch to mispredict.
    const std::uint32_t above = entries[parent >= block.begin ? parent : place].lineage;
    entries[place].lineage = above | std::uint32_t{1} << (place % kLcaBlock);
  }
  Place least_after = kNoPlace;
  for (std::size_t place = block.end; place-- > block.begin;) {
    entries[place].least_after = least_after;
    least_after = std::min(least_after, entries[place].parent);
  }
  return least;
}

}  // namespace

LcaIndex::LcaIndex(const Team& team, const RootedForest& forest)
    : blocks_(divide_up(forest.nodes.size(), kLcaBlock)),
      entries_(forest.nodes.size()),
      table_(Array<Lineal>(blocks_ * (highest_bit(blocks_) + 1))) {
  Lineal* row = table_.data();
  const auto index = [&](std::size_t block) {
    const Range places{block * kLcaBlock, std::min((block + 1) * kLcaBlock, entries_.size())};
    row[block] = index_block(forest.nodes.data(), places, entries_.data());
  };
  team.for_each(blocks_, index, Team::kGrain / 2 / kLcaBlock);
  for (std::size_t half = 1; 2 * half <= blocks_; half *= 2, row += blocks_) {
    const auto widen = [row, half, blocks = blocks_](std::size_t i) {
      row[blocks + i] = std::min(row[i], row[std::min(i + half, blocks - 1)]);
    };
    team.for_each(blocks_, widen);
  }
}

}  // namespace lgrass::detail
