#include "host/tree/lca_index.hpp"

namespace lgrass::detail {
namespace {

constexpr Place kNoPlace = ~Place{0};

Place index_block(const TreeNode* nodes, Range block, LcaEntry* entries) {
  Place least = kNoPlace;
  for (std::size_t place = block.begin; place < block.end; ++place) {
    const Place parent = nodes[place].parent;
    least = std::min(least, parent);
    entries[place] = {parent, 0, least, kNoPlace};
    // A parent outside the block reads the zero just written, with no branch to mispredict.
    const std::uint32_t above = entries[parent >= block.begin ? parent : place].lineage;
    entries[place].lineage = above | std::uint32_t{1} << (place % kLcaBlock);
  }
  least = kNoPlace;
  for (std::size_t place = block.end; place-- > block.begin;) {
    entries[place].least_after = least;
    least = std::min(least, entries[place].parent);
  }
  return least;
}

}  // namespace

LcaIndex::LcaIndex(const Context& context, const RootedForest& forest)
    : blocks_(divide_up(forest.nodes.size(), kLcaBlock)),
      entries_(context.buffer<LcaEntry>(forest.nodes.size())),
      table_(context.buffer<Place>(blocks_ * (highest_bit(blocks_) + 1))) {
  const auto index = [&](std::size_t block) {
    const Range places{block * kLcaBlock, std::min((block + 1) * kLcaBlock, entries_.size())};
    table_[block] = index_block(forest.nodes.data(), places, entries_.data());
  };
  context.team.for_each(blocks_, index, Team::kGrain / kLcaBlock);
  Place* row = table_.data();
  for (std::size_t half = 1; 2 * half <= blocks_; half *= 2, row += blocks_) {
    const auto widen = [row, half, blocks = blocks_](std::size_t i) {
      row[blocks + i] = std::min(row[i], row[std::min(i + half, blocks - 1)]);
    };
    context.team.for_each(blocks_, widen, 4 * Team::kGrain);
  }
}

}  // namespace lgrass::detail
