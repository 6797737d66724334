// Which stored weight of a coarse level each stored weight of the finer one is summed into. With
// it, the Galerkin product for new values is a few loops without branches.
#pragma once

#include "host/multilevel/levels/level.hpp"

namespace lgrass::detail {

/// The sums of one block of a coarse level are numbered from 0: first the entries of its lower
/// part, then those of its upper part, and then each row's edges to nodes that have no aggregate.
struct BlockSums {
  template <class Weight>
  BlockSums(const Level<Weight>& level, std::size_t block)
      : entries{level.lower.entries(level.slices_of(block)),
                level.upper.entries(level.slices_of(block))},
        rows{kSlice * level.slices_of(block).begin, kSlice * level.slices_of(block).end} {}

  std::size_t of_entry(std::size_t part, std::size_t entry) const {
    return (part == 0 ? 0 : entries[0].size()) + entry - entries[part].begin;
  }
  std::size_t of_row(std::size_t row) const {
    return entries[0].size() + entries[1].size() + row - rows.begin;
  }
  std::size_t count() const { return of_row(rows.end); }

  std::array<Range, 2> entries;
  Range rows;
};

struct GalerkinMap {
  struct Term {
    /// In the finer level's lower or upper part.
    std::uint32_t entry;
    std::uint32_t target;
  };

  /// Each has the terms from the lower part, and those from the upper one.
  struct Block {
    /// Their targets are BlockSums.
    std::array<Span<const Term>, 2> sums;
    /// The edges within aggregates. Their targets are rows, from the block's first.
    std::array<Span<const Term>, 2> inner_edges;
  };

  template <class Weight>
  GalerkinMap(const Team& team, const Levels<Weight>& all);

  /// By level, of which the finest has none.
  std::vector<std::vector<Block>> blocks;

 private:
  Array<Term> terms_;
};

}  // namespace lgrass::detail
