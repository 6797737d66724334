// A stable most-significant-digit radix sort of items with a 64-bit `key`.
//
// Each level takes its digit from the range that its keys really span, so it wastes no pass on
// bits that they share, and equal keys end the recursion. One level on all threads cuts the items
// into buckets that fit in cache; a second leaves about one item a bucket, and an insertion pass
// finishes. Every move keeps equal keys in order, so the result is std::stable_sort's.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "host/runtime/portable.hpp"
#include "host/runtime/staged.hpp"
#include "lgrass/span.hpp"

namespace lgrass::detail {
namespace digit_sort_parts {

constexpr std::size_t kInsertionSize = 24;
constexpr std::size_t kCacheSize = 16'384;
constexpr unsigned kCacheBits = 12;
constexpr unsigned kMemoryBits = 11;

struct KeyRange {
  std::uint64_t low = ~std::uint64_t{0};
  std::uint64_t high = 0;

  void add(std::uint64_t key) {
    low = std::min(low, key);
    high = std::max(high, key);
  }
};

template <class Item>
KeyRange key_range(const Item* items, std::size_t count) {
  KeyRange range;
  for (std::size_t i = 0; i < count; ++i) range.add(items[i].key);
  return range;
}

class Digit {
 public:
  /// The range holds more than one key.
  Digit(KeyRange range, unsigned bits) : low_(range.low) {
    const unsigned width = highest_bit(range.high - range.low) + 1;
    shift_ = width - std::min(width, bits);
    buckets_ = (*this)(range.high) + 1;
  }
  std::size_t operator()(std::uint64_t key) const { return (key - low_) >> shift_; }
  std::size_t buckets() const { return buckets_; }

 private:
  std::uint64_t low_;
  unsigned shift_;
  std::size_t buckets_;
};

/// `from` and `to` may be the same.
template <class Item>
void insertion_sort(const Item* from, Item* to, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const Item item = from[i];
    std::size_t slot = i;
    for (; slot > 0 && item.key < to[slot - 1].key; --slot) to[slot] = to[slot - 1];
    to[slot] = item;
  }
}

template <class Item>
void sort_in_place(Item* items, Item* spare, std::size_t count);

/// On one thread. Overwrites `from`.
template <class Item>
void sort_into(Item* from, Item* to, std::size_t count) {
  if (count <= kInsertionSize) return insertion_sort(from, to, count);
  const KeyRange range = key_range(from, count);
  if (range.low == range.high) return void(std::copy_n(from, count, to));

  const Digit digit(range, std::min(highest_bit(count) + 2, kCacheBits));
  std::array<std::uint32_t, std::size_t{1} << kCacheBits> next;
  std::fill_n(next.begin(), digit.buckets(), 0);
  for (std::size_t i = 0; i < count; ++i) ++next[digit(from[i].key)];
  std::uint32_t start = 0;
  std::uint32_t largest = 0;
  for (std::size_t bucket = 0; bucket < digit.buckets(); ++bucket) {
    largest = std::max(largest, next[bucket]);
    start += std::exchange(next[bucket], start);
  }
  for (std::size_t i = 0; i < count; ++i) to[next[digit(from[i].key)]++] = from[i];

  start = 0;
  for (std::size_t bucket = 0; largest > kInsertionSize && bucket < digit.buckets(); ++bucket) {
    const std::size_t size = next[bucket] - start;
    if (size > kInsertionSize) sort_in_place(to + start, from + start, size);
    start = next[bucket];
  }
  insertion_sort(to, to, count);
}

template <class Item>
void sort_in_place(Item* items, Item* spare, std::size_t count) {
  if (count <= kInsertionSize) return insertion_sort(items, items, count);
  const auto by_key = [](const Item& a, const Item& b) { return a.key < b.key; };
  if (std::is_sorted(items, items + count, by_key)) return;
  std::copy_n(items, count, spare);
  sort_into(spare, items, count);
}

/// Moves the items into buckets on all threads, and returns where each bucket starts.
template <class Item>
std::vector<std::size_t> distribute(const Team& team, Span<Item> items, Item* to, Digit digit) {
  auto next = team.map_ranges(items.size(), [&items, digit](Range range) {
    std::vector<std::uint32_t> counts(digit.buckets());
    for (const Item& item : items.subspan(range.begin, range.size())) ++counts[digit(item.key)];
    return counts;
  });
  std::vector<std::size_t> starts(digit.buckets() + 1);
  std::uint32_t start = 0;
  for (std::size_t bucket = 0; bucket < digit.buckets(); ++bucket) {
    for (auto& counts : next) start += std::exchange(counts[bucket], start);
    starts[bucket + 1] = start;
  }
  team.for_parts(next.size(), [&](std::size_t part) {
    const Range range = slice(items.size(), next.size(), part);
    const Digit local_digit = digit;
    Item* const out = to;
    std::uint32_t* const slots = next[part].data();
    staged(
        range, [&](std::size_t i) { return slots[local_digit(items[i].key)]++; },
        [&](std::size_t i, std::uint32_t slot) { out[slot] = items[i]; });
  });
  return starts;
}

struct KeepTies {};

template <class Item>
void break_ties(Item* /*items*/, Item* /*spare*/, std::size_t /*count*/, KeepTies /*tie_key*/) {}

template <class Item, class TieKey>
void break_ties(Item* items, Item* spare, std::size_t count, const TieKey& tie_key) {
  for (std::size_t begin = 0, end = 0; begin < count; begin = end) {
    while (end < count && items[end].key == items[begin].key) ++end;
    if (end - begin == 1) continue;
    for (std::size_t i = begin; i < end; ++i) items[i].key = tie_key(items[i]);
    sort_in_place(items + begin, spare + begin, end - begin);
  }
}

}  // namespace digit_sort_parts

/// On the calling thread, for work that is already one task of many.
template <class Item>
void digit_sort_alone(Span<Item> items, Item* spare) {
  digit_sort_parts::sort_in_place(items.data(), spare, items.size());
}

/// Sorts fewer than 2^32 items. `spare` has room for as many. If `tie_key` is given, items with
/// equal keys are ordered by tie_key(item), which replaces their key.
template <class Item, class TieKey = digit_sort_parts::KeepTies>
void digit_sort(const Team& team, Span<Item> items, Item* spare, const TieKey& tie_key = {}) {
  using namespace digit_sort_parts;
  const std::size_t count = items.size();
  const bool alone = team.parts_for(count) == 1;
  if (alone && count <= kCacheSize) {
    sort_in_place(items.data(), spare, count);
    break_ties(items.data(), spare, count, tie_key);
    return;
  }
  KeyRange range;
  for (const KeyRange& part : team.map_ranges(
           count, [&](Range mine) { return key_range(items.data() + mine.begin, mine.size()); })) {
    range.add(part.low);
    range.add(part.high);
  }
  if (range.low == range.high) {
    if constexpr (!std::is_same_v<TieKey, KeepTies>) {
      team.for_each(count, [&](std::size_t i) { items[i].key = tie_key(items[i]); });
      digit_sort(team, items, spare);
    }
    return;
  }

  const unsigned bits = std::clamp(highest_bit(count), 8U, kMemoryBits + 6) - 6;
  const std::vector<std::size_t> starts = distribute(team, items, spare, Digit(range, bits));
  // A bucket that would hold up the other threads is left for all of them.
  const std::size_t oversized =
      alone ? count : std::max(count / (2 * team.size()), 8 * Team::kGrain);
  const std::size_t tasks = team.tasks_for(count, Team::kGrain / 2);
  team.for_tasks(tasks, [&](std::size_t task, std::size_t /*worker*/) {
    const Range mine = slice(count, tasks, task);
    for (auto start = std::lower_bound(starts.begin(), starts.end(), mine.begin); *start < mine.end;
         ++start) {
      const std::size_t size = start[1] - *start;
      if (size > oversized) continue;
      sort_into(spare + *start, items.data() + *start, size);
      break_ties(items.data() + *start, spare + *start, size, tie_key);
    }
  });
  for (std::size_t bucket = 0; bucket + 1 < starts.size(); ++bucket) {
    const Span<Item> large = items.subspan(starts[bucket], starts[bucket + 1] - starts[bucket]);
    if (large.size() <= oversized) continue;
    team.copy(spare + starts[bucket], large.size(), large.data());
    digit_sort(team, large, spare + starts[bucket], tie_key);
  }
}

}  // namespace lgrass::detail
