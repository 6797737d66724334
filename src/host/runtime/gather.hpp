#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "host/runtime/context.hpp"

namespace lgrass::detail {

/// A parallel filter that keeps the order. select(range, out) writes at most range.size() items
/// from `out` on and returns their end. Of the staging buffer, only what is written is touched.
template <class T, class Select>
Buffer<T> gather(const Context& context, std::size_t count, const Select& select) {
  const std::size_t tasks = context.team.tasks_for(count);
  Buffer<T> staged = context.buffer<T>(count);
  std::vector<std::size_t> starts(tasks + 1);
  context.team.for_tasks(tasks, [&](std::size_t task, std::size_t /*worker*/) {
    const Range range = slice(count, tasks, task);
    T* out = staged.data() + range.begin;
    starts[task + 1] = static_cast<std::size_t>(select(range, out) - out);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (tasks == 1) {
    staged.truncate(starts.back());
    return staged;
  }
  Buffer<T> items = context.buffer<T>(starts.back());
  const std::size_t parts = std::min(context.team.parts_for(items.size()), tasks);
  context.team.for_parts(parts, [&](std::size_t part) {
    const Range mine = slice(tasks, parts, part);
    for (std::size_t task = mine.begin; task < mine.end; ++task) {
      std::copy_n(staged.data() + slice(count, tasks, task).begin, starts[task + 1] - starts[task],
                  items.data() + starts[task]);
    }
  });
  return items;
}

/// The indices below `count` that satisfy `wanted`, ascending.
template <class Predicate>
Buffer<std::uint32_t> indices_where(const Context& context, std::size_t count,
                                    const Predicate& wanted) {
  return gather<std::uint32_t>(context, count, [&](Range range, std::uint32_t* out) {
    for (std::size_t i = range.begin; i < range.end; ++i) {
      *out = static_cast<std::uint32_t>(i);
      out += wanted(i) ? 1 : 0;
    }
    return out;
  });
}

}  // namespace lgrass::detail
