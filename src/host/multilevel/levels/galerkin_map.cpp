#include "host/multilevel/levels/galerkin_map.hpp"

#include <atomic>

namespace lgrass::detail {
namespace {

using Term = GalerkinMap::Term;

struct MapScratch {
  /// By row of the coarse level.
  Array<std::uint32_t> target_of;
  /// The four lists of a GalerkinMap::Block: by whether they are of inner edges, and by part.
  std::array<std::array<std::vector<Term>, 2>, 2> lists;
};

template <class Weight>
void list_terms(const Level<Weight>& finer, const Level<Weight>& level, std::size_t block,
                MapScratch& scratch) {
  const BlockSums sums(level, block);
  scratch.target_of.resize(level.rows);
  std::uint32_t* const target_of = scratch.target_of.data();
  for (std::size_t row = sums.rows.begin; row < sums.rows.end; ++row) {
    for (std::size_t part = 0; part < 2; ++part) {
      level.part(part).for_entries(row, [&](std::size_t entry, std::uint32_t far) {
        target_of[level.row_at(far)] = static_cast<std::uint32_t>(sums.of_entry(part, entry));
      });
    }
    target_of[row] = static_cast<std::uint32_t>(row - sums.rows.begin);
    // The prolongation gives row 0 for a node that has no aggregate.
    target_of[0] = static_cast<std::uint32_t>(sums.of_row(row));
    level.restriction.for_entries(row, [&](std::size_t /*entry*/, std::uint32_t member) {
      for (std::size_t part = 0; part < 2; ++part) {
        finer.part(part).for_entries(member, [&](std::size_t entry, std::uint32_t other) {
          const std::uint32_t far = finer.prolongation[finer.row_at(other)];
          if (other != 0)
            scratch.lists[far == row ? 1 : 0][part].push_back(
                {static_cast<std::uint32_t>(entry), target_of[far]});
        });
      }
    });
  }
}

}  // namespace

template <class Weight>
GalerkinMap::GalerkinMap(const Team& team, const Levels<Weight>& all) : blocks(all.levels.size()) {
  std::size_t entries = 0;
  for (const Level<Weight>& level : all.levels)
    entries += level.lower.weight.size() + level.upper.weight.size();
  terms_ = Array<Term>(entries);
  // Threads append their lists in any order, which changes no result.
  std::atomic<std::size_t> taken{0};
  const auto keep = [&](std::vector<Term>& list) {
    const Span<Term> kept = terms_.subspan(taken.fetch_add(list.size()), list.size());
    std::copy(list.begin(), list.end(), kept.begin());
    list.clear();
    return kept;
  };
  std::vector<Padded<MapScratch>> scratch(team.size());
  for (std::size_t depth = 1; depth < all.levels.size(); ++depth) {
    blocks[depth].resize(all.levels[depth].blocks());
    team.for_local_tasks(blocks[depth].size(), [&](std::size_t block, std::size_t worker) {
      MapScratch& own = scratch[worker].value;
      list_terms(all.levels[depth - 1], all.levels[depth], block, own);
      blocks[depth][block] = {{keep(own.lists[0][0]), keep(own.lists[0][1])},
                              {keep(own.lists[1][0]), keep(own.lists[1][1])}};
    });
  }
}

template GalerkinMap::GalerkinMap(const Team&, const Levels<float>&);
template GalerkinMap::GalerkinMap(const Team&, const Levels<double>&);

}  // namespace lgrass::detail
