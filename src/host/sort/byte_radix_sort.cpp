#include "host/sort/byte_radix_sort.hpp"

#include <array>
#include <utility>

#include "host/runtime/hooks.hpp"

namespace lgrass::detail {
namespace {

constexpr unsigned kBytes = 8;

std::size_t byte_of(std::uint64_t key, unsigned byte) { return (key >> (8 * byte)) & 0xff; }

}  // namespace

void byte_radix_sort(Span<KeyedEdge> items, KeyedEdge* spare) {
  std::array<std::array<std::uint32_t, 256>, kBytes> counts{};
  for (const KeyedEdge& item : items) {
    for (unsigned byte = 0; byte < kBytes; ++byte) ++counts[byte][byte_of(item.key, byte)];
  }
  // An even number of relocations ends in `items`.
  Span<KeyedEdge> from = items;
  Span<KeyedEdge> to(spare, items.size());
  for (unsigned byte = 0; byte < kBytes; ++byte) {
    poll_hooks();
    std::uint32_t start = 0;
    for (std::uint32_t& count : counts[byte]) start += std::exchange(count, start);
    for (const KeyedEdge& item : from) to[counts[byte][byte_of(item.key, byte)]++] = item;
    std::swap(from, to);
  }
}

}  // namespace lgrass::detail
