#include "host/graph/entries.hpp"

#include <string>

#include "host/runtime/memory_limit.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kEntriesPerMemoryCheck = std::size_t{1} << 23;

}  // namespace

void Entries::reserve(std::size_t each_way, std::size_t on_diagonal) {
  for (std::size_t side = 0; side < kSides; ++side) {
    sides[side] = Array<Entry>(side == kDiagonal ? on_diagonal : each_way);
    sides[side].resize(0);
  }
}

void Entries::take(const Team& team, Span<EntryBatch> batches) {
  const std::size_t before = size();
  std::vector<std::array<std::size_t, kSides>> starts(batches.size());
  for (std::size_t side = 0; side < kSides; ++side) {
    std::size_t end = sides[side].size();
    for (std::size_t i = 0; i < batches.size(); ++i) {
      starts[i][side] = end;
      end += batches[i].sides[side].size();
    }
    if (end > kMaxEdges) {
      throw ResourceError("the input has more than " + std::to_string(kMaxEdges) + " edges");
    }
    sides[side].resize(end);
  }
  if (size() / kEntriesPerMemoryCheck > before / kEntriesPerMemoryCheck) {
    // Building the graph takes at least half as much again as the entries do.
    require_memory((kEntriesPerMemoryCheck + size() / 2) * sizeof(Entry), "the input's entries");
  }
  const std::size_t parts = std::min(batches.size(), team.parts_for(size() - before));
  team.for_parts(parts, [&](std::size_t part) {
    const Range mine = slice(batches.size(), parts, part);
    for (std::size_t i = mine.begin; i < mine.end; ++i) {
      for (std::size_t side = 0; side < kSides; ++side) {
        Array<Entry>& collected = batches[i].sides[side];
        std::copy(collected.begin(), collected.end(), sides[side].data() + starts[i][side]);
        collected.resize(0);
      }
    }
  });
}

void collect_entries(const Team& team, std::size_t count,
                     FunctionRef<void(Range, EntryBatch&)> collect, Entries& entries) {
  constexpr std::size_t kItemsInCache = 16'384;
  std::vector<EntryBatch> batches(team.size());
  for (std::size_t done = 0; done < count;) {
    const std::size_t step = std::min(count - done, kItemsInCache * team.size());
    const std::size_t parts = team.parts_for(step);
    team.for_parts(parts, [&](std::size_t part) {
      const Range mine = slice(step, parts, part);
      collect({done + mine.begin, done + mine.end}, batches[part]);
    });
    entries.take(team, batches);
    done += step;
  }
}

}  // namespace lgrass::detail
