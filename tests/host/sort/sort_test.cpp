#include <gtest/gtest.h>

#include "host/runtime/random.hpp"
#include "host/sort/byte_radix_sort.hpp"
#include "host/sort/digit_sort.hpp"
#include "host/sort/run_merge.hpp"

namespace lgrass::test {
namespace {

using namespace detail;
using Items = std::vector<KeyedEdge>;

std::vector<EdgeId> ids_of(const Items& items) {
  std::vector<EdgeId> ids(items.size());
  std::transform(items.begin(), items.end(), ids.begin(), [](KeyedEdge item) { return item.edge; });
  return ids;
}

bool by_key(const KeyedEdge& a, const KeyedEdge& b) { return a.key < b.key; }

// Any bits; few values; one value; one value but for outliers; and every magnitude.
template <class Check>
void for_each_list(const Check& check) {
  Random random(1);
  for (const std::size_t count : {0, 1, 25, 700, 20'000}) {
    for (int kind = 0; kind < 5; ++kind) {
      Items items(count);
      for (EdgeId i = 0; i < count; ++i) {
        const std::uint64_t bits = random.next();
        const std::array<std::uint64_t, 5> keys{
            bits, bits % 3 << 61, 5, bits % 50 == 0 ? bits : 1U << 30, bits >> bits % 64};
        items[i] = {keys[kind], i, static_cast<std::uint32_t>(bits >> 60)};
      }
      Items sorted = items;
      std::stable_sort(sorted.begin(), sorted.end(), by_key);
      SCOPED_TRACE(std::to_string(count) + " items of kind " + std::to_string(kind));
      check(items, sorted);
    }
  }
}

TEST(Keys, AscendAsNonNegativeDoublesDescend) {
  const std::vector<double> values{1.7e308, 2, 1.0000000000000002, 1, 1e-308, 5e-324, 0};
  for (std::size_t i = 1; i < values.size(); ++i) {
    EXPECT_LT(descending_key(values[i - 1]), descending_key(values[i]));
  }
}

TEST(ByteRadixSort, EqualsStableSort) {
  for_each_list([](Items items, const Items& sorted) {
    byte_radix_sort(items, Items(items.size()).data());
    ASSERT_TRUE(ids_of(items) == ids_of(sorted));
  });
}

TEST(DigitSort, EqualsStableSortOnAnyTeam) {
  for_each_list([](const Items& input, const Items& sorted) {
    for (const int threads : {1, 3}) {
      Items items = input;
      digit_sort<KeyedEdge>(Team::fine_grained(threads), items, Items(items.size()).data());
      ASSERT_TRUE(ids_of(items) == ids_of(sorted));
    }
  });
}

TEST(DigitSort, BreaksTiesByTheSecondKey) {
  for_each_list([](Items items, Items sorted) {
    std::stable_sort(sorted.begin(), sorted.end(), [](KeyedEdge a, KeyedEdge b) {
      return std::pair(a.key, a.lca) < std::pair(b.key, b.lca);
    });
    digit_sort<KeyedEdge>(Team::fine_grained(2), items, Items(items.size()).data(),
                          [](const KeyedEdge& item) { return std::uint64_t{item.lca}; });
    ASSERT_TRUE(ids_of(items) == ids_of(sorted));
  });
}

TEST(RunMerge, TheTopOfManyRunsIsTheTopOfTheWhole) {
  const auto before = [](KeyedEdge a, KeyedEdge b) {
    return std::pair(a.key, a.edge) < std::pair(b.key, b.edge);
  };
  for_each_list([&](Items items, const Items& sorted) {
    constexpr std::size_t kRuns = 7;
    std::vector<detail::Run> runs;
    for (std::size_t run = 0; run < kRuns; ++run) {
      const Range range = slice(items.size(), kRuns, run);
      std::stable_sort(items.data() + range.begin, items.data() + range.end, by_key);
      runs.emplace_back(items.data() + range.begin, range.size());
    }
    for (const std::size_t top : {items.size() / 10, items.size()}) {
      const TwoRuns two = merge_to_two(Team::fine_grained(3), runs, top, before);
      DeferredMerge merge(two.first, two.second, before);
      for (std::size_t i = 0; i < top; ++i) ASSERT_EQ(merge.pop().edge, sorted[i].edge);
    }
  });
}

}  // namespace
}  // namespace lgrass::test
