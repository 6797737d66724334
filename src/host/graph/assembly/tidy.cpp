#include "host/graph/assembly/tidy.hpp"

#include <chrono>
#include <cmath>

#include "host/runtime/memory_limit.hpp"
#include "host/runtime/random.hpp"
#include "host/sort/digit_sort.hpp"

namespace lgrass::detail {
namespace {

// What one pass over a side finds.
struct Survey {
  bool sorted = true;
  bool repeats = false;
  std::size_t zeros = 0;
  std::size_t negatives = 0;
};

Survey survey(const Team& team, const Array<Entry>& side) {
  const auto parts = team.map_ranges(side.size(), [&](Range range) {
    Survey found;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      found.sorted &= i == 0 || side[i - 1].key <= side[i].key;
      found.repeats |= i > 0 && side[i - 1].key == side[i].key;
      found.zeros += side[i].weight == 0 ? 1 : 0;
      found.negatives += side[i].weight < 0 ? 1 : 0;
    }
    return found;
  });
  Survey all;
  for (const Survey& part : parts) {
    all = {all.sorted && part.sorted, all.repeats || part.repeats, all.zeros + part.zeros,
           all.negatives + part.negatives};
  }
  return all;
}

// Adding in ascending order makes the sum independent of the order of the lines.
std::size_t merge_repeats(Array<Entry>& side, bool weighted) {
  Entry* out = side.begin();
  for (Entry* first = side.begin(); first != side.end();) {
    Entry* last = std::find_if(first, side.end(), [&](Entry e) { return e.key != first->key; });
    std::sort(first, last, [](Entry a, Entry b) { return a.weight < b.weight; });
    const double sum =
        std::accumulate(first, last, 0.0, [](double total, Entry e) { return total + e.weight; });
    if (!std::isfinite(sum)) {
      throw EdgeError(first->u(), first->v(), "is repeated, and the sum of its weights overflows");
    }
    *out++ = {first->key, weighted ? sum : 1};
    first = last;
  }
  const auto merged = static_cast<std::size_t>(side.end() - out);
  side.resize(side.size() - merged);
  return merged;
}

void drop_zeros(Array<Entry>& side, std::vector<std::uint64_t>& keys) {
  const auto middle = static_cast<std::ptrdiff_t>(keys.size());
  for (const Entry& entry : side) {
    if (entry.weight == 0) keys.push_back(entry.key);
  }
  std::inplace_merge(keys.begin(), keys.begin() + middle, keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  remove_where(side, [](Entry entry) { return entry.weight == 0; });
}

// A sum of hashes, which no order of the entries changes.
std::uint64_t fingerprint(const Team& team, const Array<Entry>& side, std::uint64_t salt) {
  const auto sums = team.map_ranges(side.size(), [&](Range range) {
    std::uint64_t sum = 0;
    for (std::size_t i = range.begin; i < range.end; ++i) {
      sum += Random::mix(Random::mix(side[i].key + salt) ^ descending_key(side[i].weight));
    }
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
}

}  // namespace

// Most inputs with both directions repeat the same bits, and then one side need not be sorted only
// to be compared. The salt keeps a file from being made to collide; chance does so once in 2^64.
bool drop_exact_mirror(const Team& team, Entries& entries) {
  Array<Entry>& above = entries.sides[kAbove];
  Array<Entry>& below = entries.sides[kBelow];
  if (above.size() != below.size()) return false;
  const std::uint64_t salt = Random::mix(
      static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count()));
  if (fingerprint(team, above, salt) != fingerprint(team, below, salt)) return false;
  const auto by_key = [](Entry a, Entry b) { return a.key < b.key; };
  const std::size_t glance = std::min<std::size_t>(above.size(), 4096);
  if (!std::is_sorted(above.begin(), above.begin() + glance, by_key)) std::swap(above, below);
  below = {};
  return true;
}

void count_mirror(GraphSummary& summary, std::size_t edges) {
  summary.two_way_edges = edges;
  for (std::size_t* count : {&summary.repeats, &summary.zero_weights, &summary.negatives_flipped,
                             &summary.negatives_dropped}) {
    *count *= 2;
  }
}

std::size_t count_negatives(const Team& team, const Entries& entries) {
  return survey(team, entries.sides[kAbove]).negatives +
         survey(team, entries.sides[kBelow]).negatives;
}

std::size_t tidy_sides(const Team& team, Entries& entries) {
  Array<Entry> spare;
  std::size_t negatives = 0;
  for (const Side which : {kAbove, kBelow, kDiagonal}) {
    Array<Entry>& side = entries.sides[which];
    Survey found = survey(team, side);
    if (!found.sorted) {
      require_memory(side.size() * sizeof(Entry), "sorting the input's entries");
      if (spare.size() < side.size()) spare = Array<Entry>(side.size());
      digit_sort(team, Span<Entry>(side), spare.data());
      found = survey(team, side);
    }
    std::size_t repeats = 0;
    if (found.repeats) {
      repeats = merge_repeats(side, entries.weighted);
      found = survey(team, side);
    }
    if (which == kDiagonal) break;
    if (found.zeros > 0) drop_zeros(side, entries.zero_keys);
    entries.summary.repeats += repeats;
    entries.summary.zero_weights += found.zeros;
    negatives += found.negatives;
  }
  return negatives;
}

}  // namespace lgrass::detail
