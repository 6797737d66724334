#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "host/runtime/portable.hpp"
#include "host/runtime/staged.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

/// A stable parallel filter. select(range, out) writes at most range.size() items from `out` on and
/// returns their end. Threads pack their items, so the memory touched is at most twice the result.
template <class T, class Select>
Array<T> gather(const Team& team, std::size_t count, const Select& select) {
  constexpr std::size_t kChunk = 2048;
  Array<T> packed(count);
  const std::size_t tasks = team.tasks_for(count);
  if (tasks == 1) {
    packed.shrink(static_cast<std::size_t>(select({0, count}, packed.data()) - packed.data()));
    return packed;
  }
  const std::size_t chunks = round_up(divide_up(count, kChunk), tasks);
  std::vector<Span<const T>> pieces(chunks);
  Padded<std::atomic<std::size_t>> used{{0}};
  team.for_tasks(tasks, [&](std::size_t task, std::size_t /*worker*/) {
    std::array<T, kChunk> local;
    const Range mine = slice(chunks, tasks, task);
    for (std::size_t chunk = mine.begin; chunk < mine.end; ++chunk) {
      const auto size = static_cast<std::size_t>(select(slice(count, chunks, chunk), local.data()) -
                                                 local.data());
      T* const piece = packed.data() + used.value.fetch_add(size);
      std::copy_n(local.data(), size, piece);
      pieces[chunk] = {piece, size};
    }
  });
  packed.shrink(used.value);
  Array<T> items(packed.size());
  const std::size_t parts = team.parts_for(items.size());
  team.for_parts(parts, [&](std::size_t part) {
    const Range mine = slice(chunks, parts, part);
    T* out = items.data();
    for (std::size_t chunk = 0; chunk < mine.end; out += pieces[chunk++].size()) {
      if (chunk >= mine.begin) std::copy(pieces[chunk].begin(), pieces[chunk].end(), out);
    }
  });
  return items;
}

/// The indices below `count` that satisfy `wanted`, ascending.
template <class Predicate>
Array<std::uint32_t> indices_where(const Team& team, std::size_t count, const Predicate& wanted) {
  return gather<std::uint32_t>(team, count, [&](Range range, std::uint32_t* out) {
    for_blocks(range, [&](Range block) { out = pick(block, wanted, out); });
    return out;
  });
}

}  // namespace lgrass::detail
