// Loop fission: each block of a loop does its random loads first, and then the branches that use
// them. The cache misses then overlap, where a mispredicted branch would have discarded them.
#pragma once

#include <array>
#include <cstdint>

#include "host/runtime/team.hpp"
#include "lgrass/span.hpp"

namespace lgrass::detail {

inline constexpr std::size_t kStageSize = 128;
inline constexpr std::size_t kMostPicked = 2 * kStageSize;

template <class Body>
void for_blocks(Range range, const Body& body) {
  for (std::size_t begin = range.begin; begin < range.end; begin += kStageSize) {
    body(Range{begin, std::min(begin + kStageSize, range.end)});
  }
}

/// use(i, fetch(i)) for each i in order, with a block's fetches before its uses.
template <class Fetch, class Use>
void staged(Range range, const Fetch& fetch, const Use& use) {
  std::array<decltype(fetch(range.begin)), kStageSize> values;
  for_blocks(range, [&](Range block) {
    for (std::size_t i = 0; i < block.size(); ++i) values[i] = fetch(block.begin + i);
    for (std::size_t i = 0; i < block.size(); ++i) use(block.begin + i, values[i]);
  });
}

/// Writes the indices of one block that satisfy `wanted`, and returns their end. The predicates are
/// evaluated first, since a store whose address waits for one would stall the loads after it.
template <class Predicate>
std::uint32_t* pick(Range block, const Predicate& wanted, std::uint32_t* out) {
  std::array<bool, kStageSize> flags;
  for (std::size_t i = 0; i < block.size(); ++i) flags[i] = wanted(block.begin + i);
  for (std::size_t i = 0; i < block.size(); ++i) {
    *out = static_cast<std::uint32_t>(block.begin + i);
    out += flags[i] ? 1 : 0;
  }
  return out;
}

/// use(indices) for the indices that satisfy `wanted`, in order, at most kMostPicked at a time.
template <class Predicate, class Use>
void for_picked(Range range, const Predicate& wanted, const Use& use) {
  std::array<std::uint32_t, kMostPicked> picked;
  std::size_t count = 0;
  for_blocks(range, [&](Range block) {
    count = static_cast<std::size_t>(pick(block, wanted, picked.data() + count) - picked.data());
    if (count >= kStageSize / 2 || block.end == range.end) {
      use(Span<const std::uint32_t>(picked.data(), count));
      count = 0;
    }
  });
}

}  // namespace lgrass::detail
